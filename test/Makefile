# The tests of the core, which need no server. scripts/test and scripts/bench call these targets.

CORE = $(wildcard ../src/core/*.cpp)
HEADERS = $(wildcard ../src/core/*.h unit/*.h)
UNIT = $(wildcard unit/*.cpp)
FLAGS = -std=c++20 -g -I../src
SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: unit arm s390x musl clang fuzz bench
.SECONDARY:

objects = $(patsubst %.cpp,build/$1/%.o,$(notdir $2))
vpath %.cpp ../src/core unit fuzz

NATIVE_CXX = $(CXX) $(FLAGS) -O1 -D_GLIBCXX_ASSERTIONS

build/native/%.o: %.cpp $(HEADERS)
	mkdir -p $(@D)
	$(NATIVE_CXX) -c $< -o $@

# GoogleTest's header takes longer to compile than most of the tests, so it is compiled once.
build/native/gtest.h.gch:
	mkdir -p $(@D)
	echo '#include <gtest/gtest.h>' > $(basename $@)
	$(NATIVE_CXX) -x c++-header -c $(basename $@) -o $@

$(call objects,native,$(UNIT)): build/native/%.o: %.cpp $(HEADERS) build/native/gtest.h.gch
	$(NATIVE_CXX) -include build/native/gtest.h -fpch-preprocess -c $< -o $@

unit: $(call objects,native,$(CORE) $(UNIT))
	$(CXX) $^ -lgtest -lgtest_main -lcrypto -o build/unit
	build/unit

# There is no OpenSSL for other processors or for musl at hand, so the parts that only call it stay out.
WITH_OPENSSL = %/name_based.cpp %/encryption.cpp %/random_pool.cpp %/openssl_test.cpp
PORTABLE = $(filter-out $(WITH_OPENSSL),$(CORE) $(UNIT))
GTEST = /usr/src/googletest/googletest

# The unit tests by another compiler, which must build GoogleTest too.
# Arguments: the target, the compiler, the sources, the libraries, and what runs the program.
define foreign_unit_tests
build/$1/%.o: %.cpp $(HEADERS)
	mkdir -p $$(@D)
	$2 $(FLAGS) -I$(GTEST)/include -O1 -c $$< -o $$@

build/$1/%.o: $(GTEST)/src/%.cc
	mkdir -p $$(@D)
	$2 -std=c++20 -I$(GTEST)/include -I$(GTEST) -c $$< -o $$@

$1: $(call objects,$1,$3) build/$1/gtest-all.o build/$1/gtest_main.o
	$2 $$^ $4 -o build/unit-$1
	$5 build/unit-$1
endef

$(eval $(call foreign_unit_tests,arm,aarch64-linux-gnu-g++,$(PORTABLE),,qemu-aarch64 -L /usr/aarch64-linux-gnu))
$(eval $(call foreign_unit_tests,s390x,s390x-linux-gnu-g++,$(PORTABLE),,qemu-s390x -L /usr/s390x-linux-gnu))
$(eval $(call foreign_unit_tests,musl,$(MUSL_CXX),$(PORTABLE),,))
$(eval $(call foreign_unit_tests,clang,clang++ -stdlib=libc++,$(CORE) $(UNIT),-lcrypto,))

FUZZERS = $(basename $(notdir $(wildcard fuzz/*.cpp)))
FUZZ_LIMIT = $(if $(FUZZ_SECONDS),-max_total_time=$(FUZZ_SECONDS),-seed=1 -runs=300000)

build/fuzz/%.o: %.cpp $(HEADERS)
	mkdir -p $(@D)
	clang++ $(FLAGS) -O1 -D_GLIBCXX_ASSERTIONS $(SANITIZERS) -fsanitize=fuzzer-no-link -c $< -o $@

fuzz: $(FUZZERS:%=run-%)
run-%: build/fuzz/%.o $(call objects,fuzz,$(filter-out $(WITH_OPENSSL),$(CORE)))
	clang++ $(SANITIZERS) -fsanitize=fuzzer $^ -o build/$*
	build/$* $(FUZZ_LIMIT) -max_len=1100 -dict=fuzz/forms.dict -verbosity=0 -print_final_stats=1
	echo 'ok $*'

# Ours is compiled as the extension compiles it: on its own, at -O2, for any processor.
bench: bench/hex_bench.cpp $(filter ../src/core/hex%,$(CORE))
	mkdir -p build
	$(CXX) $(FLAGS) -O2 $^ -lbenchmark -luuid -o build/hex_bench
