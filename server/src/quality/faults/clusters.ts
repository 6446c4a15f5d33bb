/** Groups the items that share a key, directly or through others. Groups, and the items in each, keep their order. */
export function clusters<Item>(items: readonly Item[], keysOf: (item: Item) => Iterable<number>): Item[][] {
  const parents = Int32Array.from(items.keys());
  const rootOf = (i: number): number => {
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const holders = new Map<number, number>();
  items.forEach((item, i) => {
    for (const key of keysOf(item)) {
      const holder = holders.get(key);
      if (holder === undefined) holders.set(key, i);
      else parents[rootOf(i)] = rootOf(holder);
    }
  });
  const groups = new Map<number, Item[]>();
  items.forEach((item, i) => {
    const group = groups.get(rootOf(i));
    if (group) group.push(item);
    else groups.set(rootOf(i), [item]);
  });
  return [...groups.values()];
}
