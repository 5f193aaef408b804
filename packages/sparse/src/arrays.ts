/** Sorts array[start .. end) in place. Short ranges, the usual case, are not worth a subarray. */
export function sortRange(array: Int32Array, start: number, end: number): void {
  if (end - start > 32) {
    array.subarray(start, end).sort();
    return;
  }
  for (let p = start + 1; p < end; p++) {
    const value = array[p];
    let q = p;
    for (; q > start && array[q - 1] > value; q--) array[q] = array[q - 1];
    array[q] = value;
  }
}

export function identityPermutation(size: number): Int32Array {
  const permutation = new Int32Array(size);
  for (let i = 0; i < size; i++) permutation[i] = i;
  return permutation;
}

export function invertPermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let i = 0; i < permutation.length; i++) inverse[permutation[i]] = i;
  return inverse;
}

/** source[indices[k]] for every k. */
export function gather(source: Int32Array, indices: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) result[k] = source[indices[k]];
  return result;
}

export function gatherPoints(points: Float64Array, indices: Int32Array): Float64Array {
  const result = new Float64Array(2 * indices.length);
  for (let k = 0; k < indices.length; k++) {
    result[2 * k] = points[2 * indices[k]];
    result[2 * k + 1] = points[2 * indices[k] + 1];
  }
  return result;
}
