#!/usr/bin/env python3
"""Writes systems.txt, beside this script, from PROJ's database. Needs GDAL's Python module (conda-forge's gdal).

Fields are separated by one space, and a name is cut down to its letters and digits, in lower case. The lines are:

    CODE = CODE NAME                    a compound system and its horizontal part, or another code or name for a system
    CODE DATUM UNIT geographic NAME     the unit in degrees
    CODE DATUM UNIT other NAME          the unit in metres; a projection that Viscount does not compute
    CODE DATUM UNIT METHOD A 1/F LAT0 LON0 K X0 Y0 LAT1 LAT2 NAME     as PROJ calls them, in degrees and metres
    datum DATUM /NAME
    shift DATUM CODE ACCURACY WEST SOUTH EAST NORTH MERIDIAN A 1/F TX TY TZ RX RY RZ PPM

Where the axes do not point east and north, METHOD or "other" is followed by PROJ's letters for them, as in tmerc/ws.
For krovak, LAT1 is the colatitude of the cone's axis. A shift is one of EPSG's Helmert transformations to WGS 84, in
metres and arcseconds by the position vector convention. A datum's shifts are listed in order of preference.

A system's name is Esri's, whose .prj files give no code. Every datum within 2 m of WGS 84 has that datum's code,
and the code of one that does not count longitude from Greenwich ends in "m".
"""
import math
import os
import re
import sqlite3

from osgeo import gdal, osr

WGS84 = 6326
WEB_MERCATORS = (3785, 102100, 102113, 900913)
METHODS = ("tmerc", "lcc", "merc", "aea", "laea", "sterea", "somerc", "krovak")
# Geocentric translations, position vector, coordinate frame, and Molodensky-Badekas in the last convention.
ROTATION_SIGNS = {9603: 1, 9606: 1, 9607: -1, 9636: -1}
OURS = "auth_name IN ('EPSG', 'ESRI')"

osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
gdal.SetConfigOption("OSR_ADD_TOWGS84_ON_EXPORT_TO_PROJ4", "NO")
paths = (os.path.join(folder, "proj.db") for folder in osr.GetPROJSearchPaths())
query = sqlite3.connect(f"file:{next(filter(os.path.exists, paths))}?mode=ro", uri=True).execute


def key(name):
    return re.sub("[^a-z0-9]", "", name.lower())


def datum_key(name):
    return key(re.sub("^D_| ensemble$", "", name))


def datum_id(code):
    code = reissued.get(code, code)
    return WGS84 if code in near else f"{code}m" if code in off_greenwich else code


def load(authority, code):
    system = osr.SpatialReference()
    system.SetFromUserInput(f"{authority}:{code}")
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def is_near_wgs84(system):
    """Whether PROJ knows the shift to WGS 84, and it is at most 2 m in the middle of the system's area."""
    area = system.GetAreaOfUse()
    if abs(system.GetSemiMajor() - 6378137) > 2 or area is None:
        return False
    width = (area.east_lon_degree - area.west_lon_degree) % 360
    lon = (area.west_lon_degree + width / 2 + 180) % 360 - 180
    lat = (area.south_lat_degree + area.north_lat_degree) / 2
    options = osr.CoordinateTransformationOptions()
    options.SetBallparkAllowed(False)
    try:
        x, y, _ = osr.CreateCoordinateTransformation(system, load("EPSG", 4326), options).TransformPoint(lon, lat)
    except (RuntimeError, TypeError, AttributeError):
        return False
    return 111_320 * math.hypot((x - lon) * math.cos(math.radians(lat)), y - lat) <= 2


def projection(system):
    try:
        p = dict(re.findall(r"\+(\w+)=?(\S*)", system.ExportToProj4()))
    except RuntimeError:
        return ["other"]
    if p.get("proj") == "utm":
        p.update(proj="tmerc", lon_0=6 * int(p["zone"]) - 183, k=0.9996, x_0=5e5, y_0=1e7 if "south" in p else 0)
    axes = f"/{p['axis'][:2]}" if p.get("axis", "enu")[:2] not in ("en", "ne") else ""
    is_moved_krovak = p.get("proj") == "krovak" and float(p.get("x_0", 0)) != 0
    if p.get("proj") not in METHODS or "R_A" in p or is_moved_krovak:
        return ["other" + axes]
    is_sphere = "R" in p or ("a" in p and p["a"] == p.get("b"))
    first = p.get("lat_1", p.get("lat_ts", p.get("alpha", 0)))
    numbers = [
        p.get("R", p.get("a", system.GetSemiMajor())), 0 if is_sphere else system.GetInvFlattening(),
        p.get("lat_0", 0), p.get("lon_0", 0), p.get("k", p.get("k_0", 1)), p.get("x_0", 0), p.get("y_0", 0),
        first, p.get("lat_2", first)]
    return [p["proj"] + axes] + [f"{float(number):.12g}" for number in numbers]


def position_vector(row: sqlite3.Row) -> list[float]:
    """A Helmert transformation's seven parameters, with any pivot folded into the translation."""
    def converted(names: str, unit: str) -> list[float]:
        factor = query("SELECT conv_factor FROM unit_of_measure WHERE code = ?", [row[f"{unit}_uom_code"]]).fetchone()
        return [row[name] * factor[0] if factor else 0.0 for name in names.split()]

    moves, (px, py, pz) = converted("tx ty tz", "translation"), converted("px py pz", "pivot")
    rx, ry, rz = (turn * ROTATION_SIGNS[row["method_code"]] for turn in converted("rx ry rz", "rotation"))
    scale = 1 + converted("scale_difference", "scale_difference")[0]
    turned = (px - rz * py + ry * pz, rz * px + py - rx * pz, -ry * px + rx * py + pz)
    moves = [move + pivot - scale * moved for move, pivot, moved in zip(moves, (px, py, pz), turned)]
    return [*moves, *(math.degrees(turn) * 3600 for turn in (rx, ry, rz)), (scale - 1) * 1e6]


def shifts() -> list[list[object]]:
    """As PROJ prefers them: those to WGS 84 itself, then the most accurate, the widest and the latest."""
    # A datum that counts longitude from Paris, say, has the shifts of its twin that counts from Greenwich.
    twins = query("SELECT target_crs_code, source_crs_code FROM other_transformation WHERE auth_name = 'EPSG' "
                  "AND method_code = 9601 AND NOT deprecated").fetchall()
    helmerts = query(
        "SELECT h.*, west_lon, south_lat, east_lon, north_lat FROM helmert_transformation h "
        "JOIN usage ON object_table_name = 'helmert_transformation' AND object_auth_name = h.auth_name "
        "AND object_code = h.code JOIN extent e ON e.auth_name = extent_auth_name AND e.code = extent_code "
        "WHERE h.auth_name = 'EPSG' AND NOT h.deprecated AND accuracy < 100 AND west_lon IS NOT NULL "
        "AND h.code NOT IN (SELECT superseded_code FROM supersession WHERE same_source_target_crs "
        "AND superseded_table_name = replacement_table_name) "
        "ORDER BY target_crs_code != 4326, accuracy, (west_lon - east_lon) * (north_lat - south_lat), h.code DESC")
    helmerts.row_factory = sqlite3.Row
    lines = []
    for row in helmerts.fetchall():
        if row["method_code"] not in ROTATION_SIGNS or datum_of.get(("EPSG", row["target_crs_code"])) != WGS84:
            continue
        for code in {row["source_crs_code"], *(twin for own, twin in twins if own == row["source_crs_code"])}:
            if (datum := datum_of.get(("EPSG", code), WGS84)) != WGS84:
                system = load("EPSG", code)
                meridian = float(re.findall(r'PRIMEM\["[^"]*",([^,\]]+)', system.ExportToWkt())[0])
                numbers = [row["accuracy"], *row[-4:], meridian, system.GetSemiMajor(), system.GetInvFlattening()]
                lines.append(["shift", datum, row["code"], *(f"{n + 0:.11g}" for n in numbers + position_vector(row))])
    return sorted(lines, key=lambda line: str(line[1]))


geographic = query(
    f"SELECT auth_name, code, name, datum_code, type FROM geodetic_crs WHERE {OURS} AND type LIKE 'geographic%' "
    "ORDER BY auth_name, deprecated, type, code").fetchall()
near = {code for code, in query(
    "SELECT member_code FROM geodetic_datum_ensemble_member UNION "
    "SELECT code FROM geodetic_datum WHERE name LIKE 'International Terrestrial Reference Frame%' "
    "OR name LIKE 'North American Datum of 1983%'")} | {WGS84}
near |= {datum for authority, code, _, datum, kind in geographic
         if kind == "geographic 2D" and datum not in near and is_near_wgs84(load(authority, code))}
off_greenwich = {code for code, in query(
    "SELECT d.code FROM geodetic_datum d JOIN prime_meridian m ON m.code = prime_meridian_code "
    "AND m.auth_name = prime_meridian_auth_name WHERE longitude != 0")}
reissued = dict(query(
    "SELECT old.code, new.code FROM geodetic_datum old JOIN geodetic_datum new USING (auth_name, name) "
    "WHERE auth_name = 'EPSG' AND old.deprecated AND NOT new.deprecated"))

# Esri has codes of its own for some of EPSG's datums. A name stands for the first datum that bears it, so EPSG's lead.
datums, esri_datums = {}, dict(query("SELECT code, name FROM geodetic_datum WHERE auth_name = 'ESRI'"))
for datum, name in [
        *query("SELECT code, name FROM geodetic_datum WHERE auth_name = 'EPSG' ORDER BY deprecated, code"),
        *query("SELECT code, alt_name FROM alias_name WHERE table_name = 'geodetic_datum' ORDER BY source DESC, code"),
        *esri_datums.items(),
        *((datum, name) for _, _, name, datum, _ in geographic)]:
    datums.setdefault(datum_key(name), datum_id(datum))
datum_of = {
    (authority, code): datums[datum_key(esri_datums[datum])] if datum in esri_datums else datum_id(datum)
    for authority, code, _, datum, _ in geographic}
esri_names = dict(query("SELECT code, alt_name FROM alias_name WHERE source = 'ESRI' AND table_name LIKE '%_crs'"))
rows = {code: ["=", 3857, "-"] for code in WEB_MERCATORS}


def add(authority, code, name, fields):
    rows.setdefault(code, fields + [key(name if authority == "ESRI" else esri_names.get(code, "")) or "-"])


for authority, code, name, _, _ in geographic:
    unit = math.degrees(load(authority, code).GetAngularUnits())
    add(authority, code, name, [datum_of[authority, code], f"{unit:.12g}", "geographic"])
for authority, code, name, *base in query(
        "SELECT auth_name, code, name, geodetic_crs_auth_name, geodetic_crs_code FROM projected_crs "
        f"WHERE {OURS} ORDER BY auth_name").fetchall():
    system = load(authority, code)
    datum = datum_of.get(tuple(base), f"of{code}")
    add(authority, code, name, [datum, f"{system.GetLinearUnits():.16g}"] + projection(system))
for code, horizontal in query(f"SELECT code, horiz_crs_code FROM compound_crs WHERE {OURS}").fetchall():
    if horizontal in rows:
        rows.setdefault(code, ["=", horizontal, "-"])

versions = dict(query("SELECT key, value FROM metadata"))
with open(os.path.join(os.path.dirname(os.path.abspath(__file__)), "systems.txt"), "w", newline="\n") as out:
    print(f"# Made by systems.py from PROJ {versions['PROJ.VERSION']}: IOGP's EPSG dataset {versions['EPSG.VERSION']}"
          f" and Esri's {versions['ESRI.VERSION']}.", file=out)
    for code in sorted(rows):
        print(code, *rows[code], file=out)
    for code, name in query("SELECT code, alt_name FROM alias_name WHERE source = 'ESRI_OLD' "
                            "AND table_name LIKE '%_crs' ORDER BY code, alt_name"):
        if code in rows:
            print(code, "=", code, key(name), file=out)
    for name in sorted(datums):
        print("datum", datums[name], f"/{name}", file=out)
    for line in shifts():
        print(*line, file=out)
