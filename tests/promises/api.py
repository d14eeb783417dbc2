"""Compares two versions of a package's Python API, with griffe."""

from contextlib import suppress

import griffe


def breaks(package, old_folder, new_folder):
    """A line for each change that would break a program written against the old package."""
    old, new = _load(package, old_folder), _load(package, new_folder)
    _follow_re_exports(old, new)
    found = [
        f"{each.obj.path}: {each.kind.value}{_parameter(each)}"
        for each in griffe.find_breaking_changes(old, new)
        if not _is_harmless(each)
    ]
    return sorted({*found, *_dangling_imports(new)})


def _load(package, folder):
    root = griffe.load(package, search_paths=[folder], allow_inspection=False)
    for member in list(_members(root)):
        if member.is_alias:
            continue
        # Every name without an underscore is promised, whether or not `__all__` lists it.
        if not member.name.startswith("_"):
            member.public = True
        if member.is_class and any(str(base).endswith("NamedTuple") for base in member.bases):
            member.set_member("__init__", _tuple_constructor(member))
    return root


def _follow_re_exports(old, new):
    """Puts what has moved back in its place. Griffe would not look behind the re-export."""
    for name, before in old.members.items():
        if before.is_alias or (after := new.members.get(name)) is None:
            continue
        if after.is_alias:
            with suppress(griffe.AliasResolutionError):
                new.members[name] = after.final_target
        elif after.is_attribute and not before.is_attribute:
            new.members[name] = _named(after.value) or after
        if not new.members[name].is_alias:
            _follow_re_exports(before, new.members[name])


def _members(parent):
    for member in parent.members.values():
        yield member
        if not member.is_alias:
            yield from _members(member)


def _tuple_constructor(record):
    """Griffe works out the constructor of a dataclass, but not of a named tuple."""
    kind = griffe.ParameterKind.positional_or_keyword
    fields = [
        griffe.Parameter(field.name, kind=kind, default=field.value)
        for field in record.attributes.values()
        if "property" not in field.labels
    ]
    return griffe.Function("__init__", parameters=griffe.Parameters(*fields))


def _parameter(breakage):
    values = (breakage.old_value, breakage.new_value)
    return next((f" ({each.name})" for each in values if isinstance(each, griffe.Parameter)), "")


def _is_harmless(breakage):
    if _parameter(breakage).startswith(" (_"):
        return True
    if breakage.kind is griffe.BreakageKind.PARAMETER_CHANGED_DEFAULT:
        return _value(breakage.old_value.default) == _value(breakage.new_value.default)
    return breakage.kind is griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE


def _value(expression):
    """Its text, or that of the constant which it names: a default may be given a name."""
    named = _named(expression)
    if named is not None and named.is_attribute and named.value is not None:
        return _value(named.value)
    return str(expression)


def _named(expression):
    """The object of the package that a bare name stands for."""
    if not isinstance(expression, griffe.ExprName) or expression.parent is None:
        return None
    try:
        named = expression.parent.modules_collection.get_member(expression.canonical_path)
        return named.final_target if named.is_alias else named
    except (KeyError, griffe.AliasResolutionError):
        return None


def _dangling_imports(package):
    """Griffe passes over a re-export that leads nowhere."""
    for member in _members(package):
        if member.is_alias and member.target_path.startswith(f"{package.path}."):
            try:
                package.modules_collection.get_member(member.target_path)
            except KeyError:
                yield f"{member.path}: Imports {member.target_path}, which does not exist"
