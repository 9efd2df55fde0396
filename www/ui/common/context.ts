// What every view of a laboratory is given.

import type { Glossary } from "../../glossary/glossary";
import type { Store } from "../../state/store";

export interface Context {
  store: Store;
  glossary: Glossary;
  /** Ends when the laboratory leaves the document. */
  lifetime: AbortSignal;
}
