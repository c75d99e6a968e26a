"""Sites on their map, with the disc that each chosen one serves."""

import math
from collections.abc import Sequence

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.distances import EARTH_RADIUS, SiteMap
from pardom.core.model.exact import Floats, spelled
from pardom.reports.canvas import ACCENT, FAINT, INK, STYLES, WIDTH, Canvas

_MARGIN, _TALLEST, _LABELLED, _CORNERS = 24, 400, 20, 72


def _unit_vectors(degrees: Floats) -> Floats:
    longitude, latitude = np.radians(degrees).T
    across = np.cos(latitude)
    return np.column_stack(
        [across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)]
    )


def _east_and_north(point: Floats) -> Floats:
    longitude = math.atan2(point[1], point[0])
    east = np.array([-math.sin(longitude), math.cos(longitude), 0])
    return np.array([east, np.cross(point, east)])


def _in_the_plane(site_map: SiteMap, chosen: Sequence[int]) -> tuple[Floats, Floats, list[Floats]]:
    """The sites, the demands, and the outline of each chosen site's disc.

    The globe is seen from the middle of the demands, by the azimuthal equidistant projection.
    """
    angles, radius = np.linspace(0, 2 * math.pi, _CORNERS + 1), float(site_map.radius)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    if not site_map.is_on_the_globe:
        return (
            site_map.sites,
            site_map.demands,
            [site_map.sites[u] + radius * circle for u in chosen],
        )
    sites, demands = _unit_vectors(site_map.sites), _unit_vectors(site_map.demands)
    middle = demands.sum(axis=0) + 1e-6 * demands[0]
    middle /= np.linalg.norm(middle)

    def projected(points: Floats) -> Floats:
        flat = points @ _east_and_north(middle).T
        length = np.linalg.norm(flat, axis=1, keepdims=True)
        seen: Floats = (
            flat * np.arctan2(length, points @ middle[:, None]) / np.maximum(length, 1e-300)
        )
        return seen

    reach = min(radius / EARTH_RADIUS, math.pi)
    outlines = [
        math.cos(reach) * sites[u] + math.sin(reach) * circle @ _east_and_north(sites[u])
        for u in chosen
    ]
    return projected(sites), projected(demands), list(map(projected, outlines))


def drawn(
    cover: Cover, site_map: SiteMap, chosen: Sequence[int], names: list[str], title: str
) -> Canvas:
    sites, demands, outlines = _in_the_plane(site_map, chosen)
    centres = sites[list(chosen)]
    everything = np.concatenate([sites, demands, *outlines])
    low, high = everything.min(axis=0), everything.max(axis=0)
    width, height = (high - low).tolist()
    scale = min(WIDTH - 2 * _MARGIN, _TALLEST * (width or 1e-9) / (height or 1e-9)) / (
        width or 1e-9
    )
    canvas = Canvas(height * scale + 2 * _MARGIN, title)

    def spots(points: Floats) -> list[list[float]]:
        corner = np.array([(WIDTH - width * scale) / 2, _MARGIN])
        return list((corner + (points - [low[0], high[1]]) * [scale, -scale]).tolist())

    dot = min(4.0, max(1.2, 40 / math.sqrt(len(demands))))
    for outline in outlines:
        style = {"fill": ACCENT, "fill_opacity": 0.07, "stroke": ACCENT, "stroke_width": 0.7}
        canvas.path(((x, y) for x, y in spots(outline)), **style)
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
