import { writeFileSync } from "node:fs";
import { codesPage } from "./codes-page.js";

writeFileSync(new URL("../../docs/codes.md", import.meta.url), await codesPage());
