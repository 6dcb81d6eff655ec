EXTENSION = uuidx
EXTVERSION := $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" uuidx.control)

MODULE_big = uuidx
OBJS = $(patsubst %.cpp,%.o,$(sort $(wildcard src/core/*.cpp src/pg/*.cpp src/pg/*/*.cpp src/pg/*/*/*.cpp)))
PG_CPPFLAGS = -Isrc
PG_CXXFLAGS = -std=c++20 -fno-exceptions -fno-rtti -fvisibility=hidden -fno-plt
# PostgreSQL 15's headers still say "register".
PG_CXXFLAGS += -Wno-register
SHLIB_LINK = -lcrypto -lstdc++

# In the order in which they depend on each other.
SQL_PARTS = header type operators indexes aggregates generators builders name_based \
	extractors time_ranges conversions encryption key_time foreign_ids check
DATA = $(wildcard upgrades/*.sql)
DATA_built = uuidx--$(EXTVERSION).sql

REGRESS = setup $(filter-out setup,$(sort $(basename $(notdir $(wildcard sql/*.sql)))))
REGRESS_OPTS = --encoding=UTF8 --no-locale

EXTRA_CLEAN = uuidx-$(EXTVERSION).zip

# No bitcode for the JIT: it would need clang, and there is little in it to inline.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

$(OBJS): $(wildcard src/*/*.h src/*/*/*.h src/*/*/*/*.h)

uuidx--$(EXTVERSION).sql: $(SQL_PARTS:%=src/sql/%.sql)
	cat $^ > $@

.PHONY: dist bench
dist:
	git archive --format=zip --prefix=uuidx-$(EXTVERSION)/ --output=uuidx-$(EXTVERSION).zip HEAD

bench:
	scripts/bench $(BENCH_ARGS)
