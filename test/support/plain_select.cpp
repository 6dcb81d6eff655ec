// Preloaded before libfaketime, this keeps select() from it. libfaketime fakes nothing during that
// call, and PostgreSQL 15 starts background workers from a signal handler that interrupts it: they
// would see the real clock for life.
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <sys/select.h>

extern "C" int select(int count, fd_set* reads, fd_set* writes, fd_set* errors, timeval* timeout) {
  using Select = int (*)(int, fd_set*, fd_set*, fd_set*, timeval*);
  static Select original = nullptr;
  if (original == nullptr) {
    original = reinterpret_cast<Select>(dlsym(dlopen(LIBC_SO, RTLD_NOW | RTLD_NOLOAD), "select"));
  }
  return original(count, reads, writes, errors, timeout);
}
