import { placesIn, type TreePath } from "@asdf-ts/core";

/** Every object in a tree that passes a test, once each and nearest the root first. Those are not entered. */
export function findAll<T>(
  tree: unknown,
  test: (value: unknown) => value is T,
): { value: T; path: TreePath }[] {
  const places = [...placesIn(tree, ({ value }) => !test(value))];
  return places.flatMap((place) => (test(place.value) ? { value: place.value, path: place.path } : []));
}
