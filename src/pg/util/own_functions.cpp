#include "pg/util/own_functions.h"

#include "pg/util/catalog_rows.h"

extern "C" {
#include <catalog/dependency.h>
#include <catalog/pg_extension.h>
#include <catalog/pg_proc.h>
#include <utils/fmgroids.h>
#include <utils/inval.h>
}

namespace uuidx::pg {
namespace {

struct Signature {
  const char* name;
  std::array<Oid, 3> arguments;  // filled up with InvalidOid
};

// In the order of Own.
constexpr std::array<Signature, 16> kSignatures{{
    {"uuidv7_timestamp", {UUIDOID}},
    {"uuidv6_timestamp", {UUIDOID}},
    {"uuidx_ulid_timestamp", {UUIDOID}},
    {"uuidx_timestamp", {UUIDOID}},
    {"uuidx_timestamp_micros", {UUIDOID}},
    {"uuid_extract_timestamp", {UUIDOID}},
    {"uuidx_has_version", {UUIDOID, INT4OID}},
    {"uuidx_version", {UUIDOID}},
    {"uuid_extract_version", {UUIDOID}},
    {"uuidx_time_bound", {TIMESTAMPTZOID, INT4OID, BOOLOID}},
    {"uuidx_time_bound", {TIMESTAMPOID, INT4OID, BOOLOID}},
    {"uuidx_time_bound", {DATEOID, INT4OID, BOOLOID}},
    {"uuidx_key_bound", {TEXTOID, TEXTOID, ANYOID}},
    {"uuidx_planner_mark", {UUIDOID}},
    {"uuidx_planner_mark", {BOOLOID}},
    {"uuidx_time_support", {INTERNALOID}},
}};

struct Found {
  std::uint64_t at_change = 0;
  Oid function = InvalidOid;
  Oid result_type = InvalidOid;
  bool is_public = false;
};

std::uint64_t catalog_changes = 1;
constinit std::array<Found, kSignatures.size()> found_functions;

struct Extension {
  Oid oid = InvalidOid;
  Oid schema = InvalidOid;
};

Extension find_extension() {
  ScanKeyData name;
  ScanKeyInit(&name, Anum_pg_extension_extname, BTEqualStrategyNumber, F_NAMEEQ,
              CStringGetDatum("uuidx"));
  Extension extension;
  scan_catalog(ExtensionRelationId, ExtensionNameIndexId, {&name, 1},
               [&](HeapTuple tuple, TupleDesc) {
                 const auto& row = row_of<FormData_pg_extension>(tuple);
                 extension = {row.oid, row.extnamespace};
               });
  return extension;
}

Found look_up(const Signature& signature) {
  static bool watching = false;
  if (!watching) {
    CacheRegisterSyscacheCallback(
        PROCOID, [](Datum, auto, uint32) { ++catalog_changes; }, 0);
    watching = true;
  }

  Found found{catalog_changes};
  const Extension extension = find_extension();
  const auto count = std::count_if(signature.arguments.begin(), signature.arguments.end(),
                                   [](Oid type) { return type != 0; });
  const oidvector* types = buildoidvector(signature.arguments.data(), static_cast<int>(count));
  const Oid function =
      GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(signature.name),
                      PointerGetDatum(types), ObjectIdGetDatum(extension.schema));

  // A user's function may have the name of one that only a later version has.
  if (OidIsValid(function) &&
      getExtensionOfObject(ProcedureRelationId, function) == extension.oid) {
    found.function = function;
    found.result_type = get_func_rettype(function);
    found.is_public = DatumGetBool(
        DirectFunctionCall3(has_function_privilege_name_id, CStringGetDatum("public"),
                            ObjectIdGetDatum(function), CStringGetTextDatum("execute")));
  }
  return found;
}

const Found& find(Own function) {
  const auto index = static_cast<std::size_t>(function);
  Found& found = found_functions[index];
  if (found.at_change != catalog_changes) found = look_up(kSignatures[index]);
  return found;
}

}  // namespace

Oid own_function(Own function) { return find(function).function; }

Node* make_own_call(PlannerInfo* root, Own function, List* arguments) {
  const Found found = find(function);
  if (!OidIsValid(found.function)) return nullptr;
  if (!found.is_public) {
    root->glob->dependsOnRole = true;
    const Datum permitted =
        DirectFunctionCall2(has_function_privilege_id, ObjectIdGetDatum(found.function),
                            CStringGetTextDatum("execute"));
    if (!DatumGetBool(permitted)) return nullptr;
  }
  return as_node(makeFuncExpr(found.function, found.result_type, arguments, InvalidOid, InvalidOid,
                              COERCE_EXPLICIT_CALL));
}

Oid uuidx_type() { return find(Own::bound_of_timestamptz).result_type; }

}  // namespace uuidx::pg
