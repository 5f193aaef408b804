// The part of the DOM that Observable Plot and the reports touch. The build puts it in the place of linkedom, which
// would be a fifth of the page's weight. A test holds the reports to be the same as linkedom's, byte for byte.

const SVG = "http://www.w3.org/2000/svg";

class SvgNode {
  readonly TEXT_NODE = 3;
  readonly childNodes: SvgNode[] = [];
  readonly style: Record<string, string> = {};
  parentNode: SvgNode | null = null;
  private readonly values = new Map<string, string>();

  constructor(
    readonly localName: string,
    private readonly text?: string,
  ) {}

  readonly namespaceURI = SVG;

  get ownerDocument(): object {
    return svgDocument;
  }

  get nodeType(): number {
    return this.text === undefined ? 1 : this.TEXT_NODE;
  }

  /** The newest first, as linkedom lists them. */
  get attributes(): { name: string; value: string }[] {
    return Array.from(this.values, ([name, value]) => ({ name, value })).reverse();
  }

  get textContent(): string {
    return this.text ?? this.childNodes.map((child) => child.textContent).join("");
  }

  set textContent(text: string) {
    this.childNodes.length = 0;
    if (text !== "") this.appendChild(new SvgNode("#text", String(text)));
  }

  getAttribute(name: string): string | null {
    return this.values.get(name) ?? null;
  }

  hasAttribute(name: string): boolean {
    return this.values.has(name);
  }

  setAttribute(name: string, value: unknown): void {
    this.values.set(name, String(value));
  }

  removeAttribute(name: string): void {
    this.values.delete(name);
  }

  appendChild(child: SvgNode): SvgNode {
    return this.insertBefore(child, null);
  }

  insertBefore(child: SvgNode, next: SvgNode | null): SvgNode {
    child.parentNode?.removeChild(child);
    child.parentNode = this;
    this.childNodes.splice(next ? this.childNodes.indexOf(next) : this.childNodes.length, 0, child);
    return child;
  }

  removeChild(child: SvgNode): SvgNode {
    this.childNodes.splice(this.childNodes.indexOf(child), 1);
    child.parentNode = null;
    return child;
  }

  /** Knows runs of [name*="part"] and [name$="end"], and a bare selector only where there is nothing to search. */
  querySelectorAll(selector: string): SvgNode[] {
    if (this.childNodes.length === 0) return [];
    const tests = Array.from(selector.matchAll(/\[([\w-]+)([*$])="([^"]*)"\]/g));
    if (tests.map(([whole]) => whole).join("") !== selector) throw new Error(`The selector ${selector} is not known.`);
    const matches = (node: SvgNode): boolean =>
      tests.every(([, name, operator, part]) =>
        node.getAttribute(name)?.[operator === "*" ? "includes" : "endsWith"](part),
      );
    return this.childNodes.flatMap((child) => [
      ...(matches(child) ? [child] : []),
      ...child.querySelectorAll(selector),
    ]);
  }
}

const svgDocument: object = {
  documentElement: new SvgNode("html"),
  createElement: (name: string) => new SvgNode(name),
  createElementNS: (_: string, name: string) => new SvgNode(name),
  createTextNode: (text: unknown) => new SvgNode("#text", String(text)),
};

export const parseHTML = (): { document: object } => ({ document: svgDocument });
