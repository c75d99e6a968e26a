"""Sites on their map, with the disc that each chosen one serves."""

import math
from collections.abc import Sequence

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.distances import EARTH_RADIUS, SiteMap
from pardom.core.model.exact import Floats, spelled
from pardom.reports.canvas import ACCENT, FAINT, INK, STYLES, WIDTH, Canvas

_MARGIN, _TALLEST, _LABELLED = 14, 400, 20


def _in_the_plane(site_map: SiteMap) -> tuple[Floats, Floats]:
    """On the globe, in metres at the mean latitude, which suits a city or a region."""
    if not site_map.is_on_the_globe:
        return site_map.sites, site_map.demands
    first, latitude = site_map.demands[0], math.radians(site_map.demands[:, 1].mean())
    metres_a_degree = math.radians(EARTH_RADIUS) * np.array([math.cos(latitude), 1])
    sites, demands = (((x - first + 180) % 360 - 180) * metres_a_degree for x in site_map[:2])
    return sites, demands


def drawn(
    cover: Cover, site_map: SiteMap, chosen: Sequence[int], names: list[str], title: str
) -> Canvas:
    (sites, demands), radius = _in_the_plane(site_map), float(site_map.radius)
    centres = sites[list(chosen)]
    everything = np.concatenate([sites, demands, centres - radius, centres + radius])
    low, high = everything.min(axis=0), everything.max(axis=0)
    width, height = (high - low).tolist()
    scale = min(WIDTH - 2 * _MARGIN, _TALLEST * (width or 1) / (height or 1e-9)) / (width or 1)
    canvas = Canvas(height * scale + 2 * _MARGIN, title)

    def spots(points: Floats) -> list[list[float]]:
        corner = np.array([(WIDTH - width * scale) / 2, _MARGIN])
        return list((corner + (points - [low[0], high[1]]) * [scale, -scale]).tolist())

    dot = min(4.0, max(1.2, 40 / math.sqrt(len(demands))))
    for x, y in spots(centres):
        style = {"fill": ACCENT, "fill_opacity": 0.07, "stroke": ACCENT, "stroke_width": 0.7}
        canvas.add("circle", cx=x, cy=y, r=radius * scale, **style)
    for x, y in [] if cover.sites_are_demands else spots(sites):
        canvas.add("rect", x=x - 3, y=y - 3, width=6, height=6, fill="none", stroke=FAINT)
    for (x, y), is_served in zip(spots(demands), cover.dominated_by(chosen), strict=True):
        style = STYLES["dominated" if is_served else "missed"] | {"stroke_width": dot / 4}
        dashes = {} if is_served else {"stroke_dasharray": f"{dot / 2:.1f}" if dot > 2 else ""}
        canvas.add("circle", cx=x, cy=y, r=dot, **style | dashes)
    for site, (x, y) in zip(chosen, spots(centres), strict=True):
        canvas.add("circle", cx=x, cy=y, r=dot + 1, **STYLES["chosen"] | {"stroke_width": 1})
        if len(chosen) <= _LABELLED:
            canvas.name((x, y - dot - 9), names[site], fill=INK)
    canvas.legend()
    radius_said = spelled(site_map.radius) + " m" * site_map.is_on_the_globe
    squares = "" if cover.sites_are_demands else "; squares are the other sites"
    canvas.footer(f"The discs have radius {radius_said}{squares}.")
    return canvas
