export { timeField } from "./field";
