"""Radii count in their own unit. Corners are held against Python's decimals, which the product does not use."""

import random
from decimal import Decimal, localcontext

import numpy as np
import pytest

import laguerre

DIGITS = 70
PI = Decimal("3.1415926535897932384626433832795028841971693993751058209749445923078164062862")
EARTH_METRES = Decimal("6371008.8")


def cos(angle):
    total, term = Decimal(0), Decimal(1)
    for power in range(2, 120, 2):
        total, term = total + term, -term * angle * angle / (power * (power - 1))
    return total


def radians(value, unit):
    exact = Decimal(value)
    return {"deg": exact * PI / 180, "km": exact * 1000 / EARTH_METRES, "m": exact / EARTH_METRES}[unit]


def pole(lon, lat, radius, unit):
    lon, lat = radians(lon, "deg"), radians(lat, "deg")
    centre = [cos(lat) * cos(lon), cos(lat) * cos(lon - PI / 2), cos(lat - PI / 2)]
    return np.array(centre) / cos(radians(radius, unit))


def table(rows, unit):
    return "\n".join([f"lon,lat,reach_{unit}", *(",".join(map(repr, row)) for row in rows)]).encode()


def scattered(widest):
    dice = random.Random(7)
    return [(dice.uniform(-180, 180), dice.uniform(-85, 85), dice.uniform(0, widest)) for _ in range(400)]


@pytest.mark.filterwarnings("ignore:.*lengths on an Earth")
@pytest.mark.parametrize(("unit", "widest"), [("deg", 8), ("km", 900), ("m", 9e5)])
def test_corners_are_correctly_rounded(unit, widest):
    rows = scattered(widest)
    diagram = laguerre.build(table(rows, unit), radius_column=f"reach_{unit}")
    around = [[] for _ in diagram.vertices]
    for cell, circle in zip(diagram.cells, diagram.circle_of_cell):
        for vertex in cell:
            around[vertex].append(circle)
    assert len(around) > 400
    with localcontext() as context:
        context.prec = DIGITS
        poles = [pole(*row, unit) for row in rows]
        for corner, circles in zip(diagram.vertices, around):
            first, second, third = (poles[circle] for circle in circles)
            p, q = second - first, third - first
            normal = np.roll(p, -1) * np.roll(q, 1) - np.roll(p, 1) * np.roll(q, -1)
            truth = (normal / normal.dot(normal).sqrt()).astype(float)
            assert list(corner) == list(truth if truth @ corner > 0 else -truth)


NEAR_PAIR = [(0.0, 0, 31.0), (3e-7, 0, 31.00000013), (95, 55, 20), (95, -55, 20), (-130, 0, 9)]


def test_a_diagram_keeps_the_unit_of_its_circles(tmp_path):
    diagram = laguerre.build(table(NEAR_PAIR, "deg"), radius_column="reach_deg")
    assert list(diagram.radii) == list(np.radians([row[2] for row in NEAR_PAIR]))
    assert laguerre.audit(diagram, diagram, within=1e-13).verdict == "matches"
    diagram.write(tmp_path / "cells.json")
    assert np.array_equal(laguerre.read(tmp_path / "cells.json").vertices, diagram.vertices)
    diagram.write(tmp_path / "cells.nc")
    assert laguerre.audit(tmp_path / "cells.nc", tmp_path / "cells.nc", within=1e-13).verdict == "matches"


def test_radii_that_are_passed_replace_those_of_the_file():
    sites = table(NEAR_PAIR, "deg")
    diagram = laguerre.build(sites, radius_column="reach_deg")
    for circles in (diagram, sites):
        assert laguerre.audit(circles, diagram, diagram.radii, within=1e-13).verdict == "differs"
