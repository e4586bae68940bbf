// Places the cells of a graph: all push each other away, and linked ones pull together.

/** A point in the unit square for each cell. The same graph always gets the same points. */
function arrange(count, links) {
  const points = Array.from({ length: count }, (_, cell) => {
    const [radius, angle] = [Math.sqrt(cell + 0.5), cell * 2.399963];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const rounds = Math.min(400, Math.ceil(6e7 / count ** 2));
  for (let round = 0; round < rounds; round++) {
    // The pull to the middle keeps the parts that are not linked in sight.
    const forces = points.map(([x, y]) => [-x / 20, -y / 20]);
    const push = (one, other, strength) => {
      const [dx, dy] = [points[one][0] - points[other][0], points[one][1] - points[other][1]];
      const factor = strength(dx * dx + dy * dy + 1e-6);
      forces[one][0] += dx * factor;
      forces[one][1] += dy * factor;
      forces[other][0] -= dx * factor;
      forces[other][1] -= dy * factor;
    };
    const [repel, attract] = [(square) => 1 / square, (square) => -Math.sqrt(square) / 2];
    for (let one = 0; one < count; one++) for (let other = 0; other < one; other++) push(one, other, repel);
    links.forEach(([one, other]) => push(one, other, attract));
    const stride = (Math.sqrt(count) / 3) * (1 - round / rounds) ** 2;
    forces.forEach(([x, y], cell) => {
      const factor = Math.min(1, stride / (Math.hypot(x, y) + 1e-9));
      points[cell] = [points[cell][0] + x * factor, points[cell][1] + y * factor];
    });
  }
  const [lows, highs] = [Math.min, Math.max].map((pick) => [0, 1].map((axis) => pick(...points.map((point) => point[axis]))));
  const span = Math.max(highs[0] - lows[0], highs[1] - lows[1]) || 1;
  return points.map((point) => point.map((at, axis) => 0.5 + (at - (lows[axis] + highs[axis]) / 2) / span));
}

