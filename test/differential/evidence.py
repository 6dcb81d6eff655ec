"""CHECK constraints on a key's version, each with the kinds of key that it really lets in."""

from keys import ALL_KINDS, NULL, VERSIONLESS


def strong_checks(key, version):
    only = {version, NULL}
    return [
        (f"uuidx_has_version({key}, {version})", only),
        (f"uuidx_has_version({key}, {version}) AND {key} IS NOT NULL", {version}),
        (f"uuidx_version({key}) IS NOT DISTINCT FROM {version}", {version}),
        (f"uuid_extract_version({key}) IS NOT DISTINCT FROM {version}", {version}),
        (f"(uuidx_version({key}) = {version}) IS TRUE", {version}),
    ]


def weak_checks(key, version):
    """A CHECK passes on NULL, so most of these are open to Nil."""
    loose = {VERSIONLESS, NULL}
    has, of = f"uuidx_has_version({key}, {version})", f"uuidx_version({key})"
    return [
        (f"{of} = {version}", {version} | loose),
        (f"{version} = public.uuid_extract_version({key})", {version} | loose),
        (f"{of} IN (4, {version})", {4, version} | loose),
        (f"{of} IN (1, {version})", {1, version} | loose),
        (f"{of} IN (6, 7)", {6, 7} | loose),
        (f"{of} >= {version}", {version, 7, 8} | loose),
        (f"{of} BETWEEN 6 AND 7", {6, 7} | loose),
        (f"{of} NOT IN (1, {13 - version})", ALL_KINDS - {1, 13 - version}),
        (f"{of} IS DISTINCT FROM 4", ALL_KINDS - {4}),
        (f"{of} IS NOT NULL", ALL_KINDS - loose),
        (f"{has} OR uuidx_has_version({key}, 4)", {4, version, NULL}),
        (f"{has} OR uuidx_has_version({key}, 1)", {1, version, NULL}),
        (f"{has} OR {of} IS NULL", {version} | loose),
        (f"NOT uuidx_has_version({key}, 1)", ALL_KINDS - {1}),
        (f"{of} IN ({version}, NULL)", ALL_KINDS),
        (f"{has} OR NULL", ALL_KINDS),
        (f"{has} IS NOT NULL OR {key} IS NULL", ALL_KINDS),
        (f"uuidx_has_version({key}, NULL)", ALL_KINDS),
    ]


def row_checks(version):
    """These say nothing of the key. The column `other` always has that version."""
    return [
        (f"uuidx_has_version(other, {version})", ALL_KINDS),
        (f"uuidx_has_version(id, {version}) OR n >= 0", ALL_KINDS),
        (f"uuidx_has_version(id, {version}) OR uuidx_has_version(other, {version})", ALL_KINDS),
        (f"uuidx_has_version(coalesce(other, id), {version}) OR other IS NULL", ALL_KINDS),
        (f"CASE WHEN n < 0 THEN uuidx_has_version(id, {version}) END", ALL_KINDS),
    ]


def pick_check(rng, version, on_domain):
    key = "VALUE" if on_domain else "id"
    groups = [strong_checks(key, version)] * 3 + [weak_checks(key, version)] * 2
    return rng.choice(rng.choice(groups if on_domain else groups + [row_checks(version)]))
