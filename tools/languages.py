"""Writes src/Pipeline/Recipes/languages.txt from territoryInfo.json of the npm package cldr-core.

usage: python3 tools/languages.py supplemental/territoryInfo.json > src/Pipeline/Recipes/languages.txt

A country's language is its most spoken official one, else its most spoken one. CLDR's shares count second languages,
so the largest share alone would make Belgium English.
"""
import json
import sys

# CLDR's codes that differ from Wikipedia's.
WIKIPEDIA = {"nb": "no", "fil": "tl"}

with open(sys.argv[1], encoding="utf-8") as file:
    data = json.load(file)["supplemental"]

countries = {}
for country, facts in sorted(data["territoryInfo"].items()):
    spoken = facts.get("languagePopulation", {})
    ranked = sorted(spoken, key=lambda code: (
        spoken[code].get("_officialStatus") not in ("official", "de_facto_official"),
        -float(spoken[code]["_populationPercent"]),
        code))
    if ranked and ranked[0] != "und":
        language = ranked[0].split("_")[0]
        countries.setdefault(WIKIPEDIA.get(language, language), []).append(country)

print(f"# Derived from Unicode CLDR {data['version']['_cldrVersion']}.",
      "Copyright Unicode, Inc., under the Unicode License v3.")
for language, codes in sorted(countries.items()):
    print(language, *codes)
