import page from "../page/playwright.config.mjs";

export default { ...page, timeout: 240_000 };
