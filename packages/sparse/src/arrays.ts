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
