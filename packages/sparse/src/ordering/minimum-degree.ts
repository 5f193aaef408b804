import type { Graph } from "../graph";
import { Buckets } from "./buckets";

/**
 * A greedy order of the first `free` vertices. The others are a halo: they count in degrees but come later.
 *
 * The quotient graph and the degree bounds are those of approximate minimum degree (Amestoy, Davis and Duff, 1996).
 * Pivots are ranked by the fill that those bounds imply (Rothberg and Eisenstat, 1998).
 */
export function minimumDegree(graph: Graph, free: number = graph.size): Int32Array {
  return new QuotientGraph(graph, free).eliminateAll();
}

/** An eliminated vertex becomes an element, which stands for the clique among the variables in its list. */
class QuotientGraph {
  private readonly size: number;
  private readonly free: number;
  /** A variable's list holds its elements and then its variables. It never grows, so it stays in place. */
  private readonly lists: Int32Array;
  private readonly listStart: Int32Array;
  private readonly elementsEnd: Int32Array;
  private readonly listEnd: Int32Array;
  /** The elements' lists, in the order of `elements`. */
  private readonly cliques: Int32Array;
  private cliquesEnd = 0;
  private readonly elements: Int32Array;
  private elementCount = 0;
  /** How many vertices a variable stands for; 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  /** The vertices that a variable stands for, as a ring. */
  private readonly ring: Int32Array;
  /** A bound on a variable's external degree; the weight of an element's clique, or −1 once it is absorbed. */
  private readonly degree: Int32Array;
  /** The latest pivot whose clique held this variable, or touched this element. */
  private readonly touchedBy: Int32Array;
  /** The weight of a touched element outside the pivot's clique. */
  private readonly outside: Int32Array;
  private readonly hash: Int32Array;
  private readonly hashHeads: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  private readonly queue: Buckets;
  private readonly order: Int32Array;
  private ordered = 0;

  constructor({ size, starts, neighbours }: Graph, free: number) {
    const space = new Int32Array(10 * size);
    const field = (k: number): Int32Array => space.subarray(k * size, (k + 1) * size);
    this.size = size;
    this.free = free;
    this.lists = neighbours.slice(0, starts[size]);
    this.listStart = starts.slice(0, size);
    this.elementsEnd = starts.slice(0, size);
    this.listEnd = starts.slice(1);
    // Live cliques never hold more than the graph did.
    this.cliques = new Int32Array(starts[size] + 2 * size);
    this.elements = field(0);
    this.weight = field(1).fill(1);
    this.ring = field(2);
    this.degree = field(3);
    this.touchedBy = field(4).fill(-1);
    this.outside = field(5);
    this.hash = field(6);
    this.hashHeads = field(7).fill(-1);
    this.hashNext = field(8);
    this.listedBy = field(9);
    this.queue = new Buckets(size, size);
    this.order = new Int32Array(free);
    for (let v = 0; v < size; v++) {
      this.ring[v] = v;
      this.degree[v] = starts[v + 1] - starts[v];
      if (v < free) this.queue.insert(v, this.degree[v]);
    }
  }

  eliminateAll(): Int32Array {
    for (let pivot = this.queue.pop(); pivot >= 0; pivot = this.queue.pop()) {
      this.emit(pivot);
      this.formClique(pivot);
      this.measureElements(pivot);
      this.pruneLists(pivot);
      this.mergeTwins(pivot);
      this.rank(pivot);
    }
    return this.order;
  }

  private emit(variable: number): void {
    let v = variable;
    do {
      this.order[this.ordered++] = v;
      v = this.ring[v];
    } while (v !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot's clique is the union of its variables and of its elements, which it absorbs. */
  private formClique(pivot: number): void {
    const { lists, cliques, listStart, listEnd, weight, touchedBy } = this;
    if (this.cliquesEnd + this.size > cliques.length) this.compact();
    let end = this.cliquesEnd;
    const elementsEnd = this.elementsEnd[pivot];
    for (let p = listStart[pivot]; p <= elementsEnd; p++) {
      const isElement = p < elementsEnd;
      const source = isElement ? cliques : lists;
      const last = listEnd[isElement ? lists[p] : pivot];
      for (let q = isElement ? listStart[lists[p]] : p; q < last; q++) {
        const v = source[q];
        if (weight[v] === 0 || touchedBy[v] === pivot) continue;
        touchedBy[v] = pivot;
        cliques[end++] = v;
        this.queue.remove(v);
      }
      if (isElement) this.degree[lists[p]] = -1;
    }
    listStart[pivot] = this.cliquesEnd;
    listEnd[pivot] = end;
    this.elements[this.elementCount++] = pivot;
  }

  private compact(): void {
    const { cliques, elements, listStart, listEnd } = this;
    let [end, count] = [0, 0];
    for (let k = 0; k < this.elementCount; k++) {
      const element = elements[k];
      if (this.degree[element] <= 0) continue;
      elements[count++] = element;
      cliques.copyWithin(end, listStart[element], listEnd[element]);
      listEnd[element] += end - listStart[element];
      listStart[element] = end;
      end = listEnd[element];
    }
    this.elementCount = count;
    this.cliquesEnd = end;
  }

  private measureElements(pivot: number): void {
    const { lists, cliques, listStart, elementsEnd, weight, degree, touchedBy, outside } = this;
    for (let q = listStart[pivot], last = this.listEnd[pivot]; q < last; q++) {
      const v = cliques[q];
      for (let p = listStart[v], end = elementsEnd[v]; p < end; p++) {
        const element = lists[p];
        outside[element] = (touchedBy[element] === pivot ? outside[element] : degree[element]) - weight[v];
        touchedBy[element] = pivot;
      }
    }
  }

  /** Drops from each list what the new clique covers, and bounds the variable's degree outside that clique. */
  private pruneLists(pivot: number): void {
    const { lists, cliques, listStart, elementsEnd, listEnd, weight, degree, touchedBy, outside } = this;
    for (let q = listStart[pivot], last = listEnd[pivot]; q < last; q++) {
      const v = cliques[q];
      let end = listStart[v];
      let external = 0;
      let hash = 0;
      for (let p = end, stop = elementsEnd[v]; p < stop; p++) {
        const element = lists[p];
        if (outside[element] <= 0) degree[element] = -1;
        else {
          lists[end++] = element;
          external += outside[element];
          hash = (hash + element) & 0x3fffffff;
        }
      }
      const firstVariable = end;
      for (let p = elementsEnd[v], stop = listEnd[v]; p < stop; p++) {
        const u = lists[p];
        if (weight[u] === 0 || touchedBy[u] === pivot) continue;
        lists[end++] = u;
        external += weight[u];
        hash = (hash + u) & 0x3fffffff;
      }
      if (external === 0 && v < this.free) {
        this.emit(v); // It makes no fill of its own.
        continue;
      }
      // There is room: v has lost either the pivot or an element that the pivot absorbed.
      lists[end] = lists[firstVariable];
      lists[firstVariable] = pivot;
      elementsEnd[v] = firstVariable + 1;
      listEnd[v] = end + 1;
      if (external < degree[v]) degree[v] = external;
      hash %= this.size;
      this.hash[v] = hash;
      this.hashNext[v] = this.hashHeads[hash];
      this.hashHeads[hash] = v;
    }
  }

  /** Variables with equal lists are eliminated together, so one may stand for them all. */
  private mergeTwins(pivot: number): void {
    const { lists, cliques, listStart, listEnd, weight, ring, hashHeads, hashNext, listedBy, free } = this;
    for (let q = listStart[pivot], last = listEnd[pivot]; q < last; q++) {
      if (weight[cliques[q]] === 0) continue;
      const hash = this.hash[cliques[q]];
      for (let v = hashHeads[hash]; v >= 0 && hashNext[v] >= 0; v = hashNext[v]) {
        if (weight[v] === 0) continue;
        const stamp = ++this.comparisons;
        for (let p = listStart[v]; p < listEnd[v]; p++) listedBy[lists[p]] = stamp;
        for (let u = hashNext[v]; u >= 0; u = hashNext[u]) {
          if (weight[u] === 0 || u < free !== v < free) continue;
          if (listEnd[u] - listStart[u] !== listEnd[v] - listStart[v]) continue;
          let p = listStart[u];
          while (p < listEnd[u] && listedBy[lists[p]] === stamp) p++;
          if (p < listEnd[u]) continue;
          weight[v] += weight[u];
          weight[u] = 0;
          const after = ring[v];
          ring[v] = ring[u];
          ring[u] = after;
        }
      }
      hashHeads[hash] = -1;
    }
  }

  private rank(pivot: number): void {
    const { cliques, weight, degree } = this;
    const start = this.listStart[pivot];
    let end = start;
    let total = 0;
    for (let q = start, last = this.listEnd[pivot]; q < last; q++) {
      if (weight[cliques[q]] === 0) continue;
      total += weight[cliques[q]];
      cliques[end++] = cliques[q];
    }
    this.cliquesEnd = this.listEnd[pivot] = end;
    degree[pivot] = total;
    for (let q = start; q < end; q++) {
      const v = cliques[q];
      if (v >= this.free) continue;
      const joined = total - weight[v];
      const bound = Math.min(degree[v] + joined, this.size - this.ordered - weight[v]);
      degree[v] = bound;
      // Twice the fill for each vertex eliminated: pairs within the new clique are joined already.
      const fill = ((bound - joined) * (bound + joined)) / weight[v];
      this.queue.insert(v, Math.sqrt(fill) | 0);
    }
  }
}
