// A lesson as a SCORM 1.2 package.

import { zipSync } from "fflate";

const PACKAGING = "http://www.imsproject.org/xsd/imscp_rootv1p1p2";
const SCORM = "http://www.adlnet.org/xsd/adlcp_rootv1p2";
const PAGE = "index.html";
/** The standard's limit on a title. */
const MAX_IN_TITLE = 200;

function manifest(name: string, title: string): string {
  const xml = document.implementation.createDocument(null, null);
  const node = (tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): Element => {
    const made = xml.createElementNS(PACKAGING, tag);
    for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, value);
    made.append(...children);
    return made;
  };
  const heading = (): Element => node("title", {}, [...title.replace(/\p{Cc}/gu, " ")].slice(0, MAX_IN_TITLE).join(""));
  const item = node("item", { identifier: "lesson", identifierref: "page" }, heading());
  const resource = node(
    "resource",
    { identifier: "page", type: "webcontent", href: PAGE },
    node("file", { href: PAGE }),
  );
  resource.setAttributeNS(SCORM, "adlcp:scormtype", "sco");
  const root = node(
    "manifest",
    { identifier: `patchlab-${name.replace(/[^\w.-]/g, "_")}`, version: "1" },
    node("metadata", {}, node("schema", {}, "ADL SCORM"), node("schemaversion", {}, "1.2")),
    node("organizations", { default: "course" }, node("organization", { identifier: "course" }, heading(), item)),
    node("resources", {}, resource),
  );
  root.setAttributeNS("http://www.w3.org/2000/xmlns/", "xmlns:adlcp", SCORM);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(root)}\n`;
}

/** `name` is fit for a file's name, and `page` is the offline copy that holds the lesson. */
export function scormPackage(name: string, title: string, page: string): Blob {
  const encoder = new TextEncoder();
  const files = { "imsmanifest.xml": encoder.encode(manifest(name, title)), [PAGE]: encoder.encode(page) };
  return new Blob([zipSync(files) as Uint8Array<ArrayBuffer>], { type: "application/zip" });
}
