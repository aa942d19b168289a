"""Writes src/Reports/Assets/coastline.txt from land-110m.json of the npm package world-atlas (Natural Earth).

usage: python3 tools/coastline.py land-110m.json > src/Reports/Assets/coastline.txt
"""
import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    topology = json.load(file)
(x_scale, y_scale), (x_shift, y_shift) = topology["transform"]["scale"], topology["transform"]["translate"]

print("# Natural Earth 1:110m land, public domain. A coast on each line, as longitude,latitude.")
for arc in topology["arcs"]:
    x = y = 0
    lines = [[]]
    for dx, dy in arc:
        x, y = x + dx, y + dy
        lon, lat = round(x * x_scale + x_shift, 1), round(y * y_scale + y_shift, 1)
        if lines[-1] and abs(lon - lines[-1][-1][0]) > 180:
            lines.append([])
        if not lines[-1] or abs(lon - lines[-1][-1][0]) + abs(lat - lines[-1][-1][1]) > 0.6:
            lines[-1].append((lon, lat))
    for line in lines:
        if len(line) > 2:
            print(" ".join(f"{lon:g},{lat:g}" for lon, lat in line + lines[0][:len(lines) == 1]))
