type Shape =
  | { kind: 'circle'; radius: number }
  | { kind: 'square'; side: number };

const area = (shape: Shape): number =>
  shape.kind === 'circle' ? Math.PI * shape.radius ** 2 : shape.side ** 2;

export function largest<T extends Shape>(shapes: Array<Readonly<T>>): T | undefined {
  return shapes.toSorted((a, b) => area(b) - area(a))[0];
}
