import { updateSnapshot } from "./snapshot.js";

await updateSnapshot();
