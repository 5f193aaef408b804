import { writeFileSync } from "node:fs";
import * as declared from "../../packages/core/dist/options.js";
import { optionsPage } from "./options-page.js";

writeFileSync(new URL("../../docs/options.md", import.meta.url), await optionsPage(declared));
