"""Draws size and bound over time as SVG, a panel per model."""

import math
from xml.sax.saxutils import escape

WIDTH, HEIGHT, COLUMNS = 300, 200, 3
LEFT, RIGHT, TOP, BOTTOM = 44, 14, 28, 36
FIRST_SECOND = 0.01
SIZE, BOUND, PUBLISHED = "#0072b2", "#d55e00", "#666"


def text(x, y, content, anchor="middle", colour="#222"):
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(str(content))}</text>'


def panel(name, history, end, published):
    bounds = [point for point in history if point["lower_bound"] > 1]
    final = history[-1]
    high = max(history[0]["size"], published)
    low = max(0, final["lower_bound"] - (high - final["lower_bound"]) / 3)

    def x(seconds):
        share = math.log(max(seconds, FIRST_SECOND) / FIRST_SECOND) / math.log(end / FIRST_SECOND)
        return LEFT + share * (WIDTH - LEFT - RIGHT)

    def y(rows):
        return TOP + (high - max(rows, low)) / (high - low) * (HEIGHT - TOP - BOTTOM)

    def steps(points, key, colour):
        path = "".join(f"H{x(point['seconds']):.1f}V{y(point[key]):.1f}" for point in points[1:])
        start = f"M{x(points[0]['seconds']):.1f} {y(points[0][key]):.1f}"
        return f'<path d="{start}{path}H{x(end):.1f}" fill="none" stroke="{colour}" stroke-width="2"/>'

    parts = [text(WIDTH / 2, 16, f"{name}: {final['size']}, at least {final['lower_bound']}"),
             f'<path d="M{LEFT} {TOP}V{HEIGHT - BOTTOM}H{WIDTH - RIGHT}" fill="none" stroke="#999"/>',
             f'<path d="M{LEFT} {y(published):.1f}H{WIDTH - RIGHT}" stroke="{PUBLISHED}" stroke-dasharray="4 3"/>',
             steps(history, "size", SIZE), steps(bounds or history, "lower_bound", BOUND)]
    parts += [text(LEFT - 5, y(rows) + 4, rows, "end") for rows in (high, final["lower_bound"])]
    parts += [text(x(s), HEIGHT - BOTTOM + 15, f"{s:g} s") for s in (0.01, 0.1, 1, 10, 100) if s <= end]
    return "\n".join(parts)


def history_svg(histories):
    """`histories` maps a model's name to its history, the run's length and the published size."""
    height = (len(histories) // COLUMNS + 1) * HEIGHT
    legend = "".join(text(LEFT, 70 + 22 * i, label, "start", colour) for i, (label, colour) in enumerate(
        (("── products in the sample", SIZE), ("── lower bound", BOUND), ("- - - smallest published sample", PUBLISHED))))
    panels = [panel(name, *run) for name, run in histories.items()] + [legend]
    placed = "\n".join(f'<g transform="translate({i % COLUMNS * WIDTH} {i // COLUMNS * HEIGHT})">\n{each}\n</g>'
                       for i, each in enumerate(panels))
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{COLUMNS * WIDTH}" height="{height}" '
            f'font-family="sans-serif" font-size="12">\n<rect width="100%" height="100%" fill="#fff"/>\n{placed}\n</svg>\n')
