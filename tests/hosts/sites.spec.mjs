import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { expect, Lab } from "../page/lab.mjs";
import { serve } from "../page/server.mjs";
import { expectAlive, site, test, tool } from "./sites.mjs";

const HERE = fileURLToPath(new URL(".", import.meta.url));

test.use({ viewport: { width: 1280, height: 900 } });

/** Share's link and offline copy open the figure as it stands. */
async function expectShared(lab, hasLink) {
  const scenario = await lab.scenario();
  await lab.press("Share");
  const links = lab.scope.getByRole("textbox", { name: "Link", exact: true });
  await expect(links).toHaveCount(hasLink ? 1 : 0);
  const addresses = [
    `file://${await lab.save("Save an offline copy")}`,
    ...(hasLink ? [await links.inputValue()] : []),
  ];
  await lab.press("Close");
  for (const address of addresses) {
    const other = await lab.page.context().newPage();
    await other.goto(address);
    expect(await new Lab(other).scenario()).toBe(scenario);
    await other.close();
  }
}

/** On a site with the iframe on its first page and the element on another, both follow the site's own switch. */
async function visit(page, folder, second, darken) {
  const server = await serve(folder);
  for (const [path, lab] of [
    ["index.html", new Lab(page, page.frameLocator("iframe"))],
    [second, new Lab(page)],
  ]) {
    await page.goto(`${server.origin}/${path}`);
    await expectAlive(lab);
    await expectShared(lab, true);
    await expect(lab.root).toHaveAttribute("data-theme", "light");
    await page.evaluate(() => scrollTo(0, 0));
    await expect(async () => {
      await darken();
      await expect(lab.root).toHaveAttribute("data-theme", "dark", { timeout: 2000 });
    }).toPass();
    await page.evaluate(() => localStorage.clear());
  }
  server.close();
}

test("Jupyter Book 1", async ({ page }) => {
  const [folder, run] = site("jupyter-book", "extra/patchlab");
  run(tool("jupyter-book"), "build", "--warningiserror", ".");
  await visit(page, join(folder, "_build/html"), "weeks/patches.html", () =>
    page.locator(".theme-switch-button:visible").first().click(),
  );
});

test("MkDocs Material", async ({ page }) => {
  const [folder, run] = site("mkdocs", "docs/patchlab");
  run(tool("mkdocs"), "build", "--strict");
  await visit(page, join(folder, "site"), "weeks/patches/index.html", () =>
    page.getByTitle("Switch to dark mode").click(),
  );
});

test("pandoc, with everything embedded in one file", async ({ lab, page }) => {
  const [folder, run] = site("pandoc", ".");
  const options = "['--standalone', '--embed-resources']";
  run(
    tool("python"),
    "-c",
    `import pypandoc; pypandoc.convert_file('notes.md', 'html', outputfile='notes.html', extra_args=${options})`,
  );
  const server = await serve(folder);
  writeFileSync(join(folder, "patchlab.js"), "");
  for (const address of [`file://${folder}/notes.html`, `${server.origin}/notes.html`]) {
    await page.goto(address);
    await expectAlive(lab);
    await expectShared(lab, false);
    await page.locator("iframe").scrollIntoViewIfNeeded();
    expect(await new Lab(page, page.frameLocator("iframe")).scenario()).toBe("method=uzawa");
  }
  server.close();
});

// MyST fetches its themes from GitHub. An empty one lets it build, and the themes' own renderer of widgets shows the result.
test("MyST", async ({ lab, page }) => {
  const [folder, run] = site("myst", ".");
  mkdirSync(join(folder, "theme"));
  writeFileSync(join(folder, "theme/template.yml"), "jtex: v1\ntitle: Empty\n");
  writeFileSync(
    join(folder, "myst.yml"),
    readFileSync(join(folder, "myst.yml"), "utf8").replace("book-theme", "./theme"),
  );
  run(process.execPath, join(HERE, "node_modules/mystmd/dist/myst.cjs"), "build", "--site", "--ci");
  const nodes = (node) => [node, ...(node.children ?? []).flatMap(nodes)];
  const { mdast } = JSON.parse(readFileSync(join(folder, "_build/site/content/index.json"), "utf8"));
  const contents = `import { createElement } from "react";
    import { createRoot } from "react-dom/client";
    import { AnyWidgetRenderer } from "./node_modules/@myst-theme/anywidget/dist/renderers.js";
    window.site = createRoot(document.querySelector("main"));
    site.render(createElement(AnyWidgetRenderer, { node: ${JSON.stringify(nodes(mdast).find(({ type }) => type === "anywidget"))} }));`;
  const files = join(folder, "_build/site/public");
  buildSync({ stdin: { contents, resolveDir: HERE }, bundle: true, format: "esm", outfile: join(files, "theme.js") });
  const server = await serve(files);
  await page.goto(server.page('<main style="width: 700px"></main><script type="module" src="theme.js"></script>'));
  await expectAlive(lab);
  await expect(page.locator("#key-method")).toBeDisabled();
  await expectShared(lab, false);
  await page.evaluate(() => site.unmount());
  await expect.poll(() => page.workers().length).toBe(0);
  server.close();
});
