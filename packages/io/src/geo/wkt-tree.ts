/** `KEYWORD["text", 1, word, CHILD[...]]`. */
export interface WktNode {
  readonly keyword: string;
  readonly values: string[];
  readonly children: WktNode[];
}

const TOKEN = /"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|[^\s,"[\]()]+|(")/g;
/** Real systems nest seven deep. */
const DEEPEST = 20;

/** The first node of well-known text. ESRI puts a vertical system after it. */
export function parseWkt(text: string): WktNode {
  const open: WktNode[] = [];
  for (const [token, quoted, keyword, closing, stray] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (keyword && open.length < DEEPEST) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      parent?.children.push(node);
      open.push(node);
    } else if (!parent || keyword || stray) break;
    else if (!closing) parent.values.push(quoted ?? token);
    else if (open.pop() && open.length === 0) return parent;
  }
  throw new Error("its text is incomplete");
}

export const child = (node: WktNode | undefined, keyword: RegExp): WktNode | undefined =>
  node?.children.find((each) => keyword.test(each.keyword));

/** The first such node at any depth, the given one included. */
export function descendant(node: WktNode, keyword: RegExp): WktNode | undefined {
  return keyword.test(node.keyword) ? node : node.children.map((each) => descendant(each, keyword)).find(Boolean);
}

export function numberAt(node: WktNode | undefined, index: number): number {
  const value = Number(node?.values[index] || NaN);
  if (!Number.isFinite(value)) throw new Error(`a number is missing${node ? ` from ${node.keyword}` : ""}`);
  return value;
}
