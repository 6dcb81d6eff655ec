// The event trigger that warns of what a command has just defined.
//
// It runs inside every user's commands, a superuser's too. So it reads only catalogs, runs no SQL
// and no function of a user's, and turns its own errors into warnings.
#include "pg/check/inspect.h"

extern "C" {
#include <access/xact.h>
#include <catalog/pg_type.h>
#include <commands/event_trigger.h>
#include <executor/executor.h>
#include <miscadmin.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/resowner.h>
#include <utils/snapmgr.h>
#include <utils/tuplestore.h>
}

namespace uuidx::pg {
namespace {

/// Calls `visit` for each object in pg_event_trigger_ddl_commands().
template <typename Visit>
void for_each_command_object(Visit visit) {
  FmgrInfo function;
  fmgr_info(F_PG_EVENT_TRIGGER_DDL_COMMANDS, &function);
  auto* result = makeNode(ReturnSetInfo);
  result->econtext = CreateStandaloneExprContext();
  result->allowedModes = SFRM_Materialize;
  auto* call = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(0)));
  InitFunctionCallInfoData(*call, &function, 0, InvalidOid, nullptr,
                           reinterpret_cast<Node*>(result));
  FunctionCallInvoke(call);

  TupleTableSlot* row = MakeSingleTupleTableSlot(result->setDesc, &TTSOpsMinimalTuple);
  while (tuplestore_gettupleslot(result->setResult, true, false, row)) {
    slot_getsomeattrs(row, 2);
    if (row->tts_isnull[0] || row->tts_isnull[1]) continue;
    visit(ObjectAddress{DatumGetObjectId(row->tts_values[0]), DatumGetObjectId(row->tts_values[1]),
                        0});
  }
  ExecDropSingleTupleTableSlot(row);
  tuplestore_end(result->setResult);
}

bool written_since(CommandId first_command, HeapTuple tuple) {
  return TransactionIdIsCurrentTransactionId(HeapTupleHeaderGetXmin(tuple->t_data)) &&
         HeapTupleHeaderGetCmin(tuple->t_data) >= first_command;
}

// PostgreSQL names only a command's main objects. The rest of what it defined, such as a view's
// rule or a table's constraints, has just come to depend on those.
void warn_of_new_objects(CommandId first_command) {
  ObjectQueue objects;
  for_each_command_object([&](const ObjectAddress& object) {
    // ALTER TYPE names a composite type by its row in pg_class.
    const bool is_type = object.classId == RelationRelationId &&
                         get_rel_relkind(object.objectId) == RELKIND_COMPOSITE_TYPE;
    objects.add(is_type ? ObjectAddress{TypeRelationId, get_rel_type_id(object.objectId), 0}
                        : object);
  });
  Inspector inspector(Seek::faults);
  while (const ObjectAddress* object = objects.next()) {
    for (const Finding* finding : Elements<Finding>(inspector.inspect(*object))) warn_of(*finding);
    for_each_dependent(*object, [&](const ObjectAddress& dependent, HeapTuple tuple) {
      if (written_since(first_command, tuple)) objects.add(dependent);
    });
  }
}

/// Runs the check in a subtransaction, and returns its error if it had one.
ErrorData* try_to_warn(CommandId first_command) {
  MemoryContext context = CurrentMemoryContext;
  ResourceOwner owner = CurrentResourceOwner;
  ErrorData* volatile error = nullptr;
  BeginInternalSubTransaction(nullptr);
  MemoryContextSwitchTo(context);
  PG_TRY();
  {
    PushActiveSnapshot(GetTransactionSnapshot());
    warn_of_new_objects(first_command);
    PopActiveSnapshot();
    ReleaseCurrentSubTransaction();
  }
  PG_CATCH();
  {
    MemoryContextSwitchTo(context);
    error = CopyErrorData();
    FlushErrorState();
    RollbackAndReleaseCurrentSubTransaction();
  }
  PG_END_TRY();
  MemoryContextSwitchTo(context);
  CurrentResourceOwner = owner;
  return error;
}

}  // namespace

SQL_FUNCTION(uuidx_warn_after_ddl) {
  if (!CALLED_AS_EVENT_TRIGGER(fcinfo)) {
    ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
            errmsg("uuidx_warn_after_ddl() runs only as an event trigger"));
  }
  if (IsBinaryUpgrade) PG_RETURN_VOID();

  // The command's snapshot is as old as the command. CREATE INDEX CONCURRENTLY ends without one.
  ErrorData* error =
      try_to_warn(ActiveSnapshotSet() ? GetActiveSnapshot()->curcid : FirstCommandId);
  if (error == nullptr) PG_RETURN_VOID();
  if (error->sqlerrcode == ERRCODE_QUERY_CANCELED) ReThrowError(error);
  ereport(WARNING, errmsg("uuidx could not check this command: %s", error->message),
          errhint("Run uuidx_check()."));
  PG_RETURN_VOID();
}

}  // namespace uuidx::pg
