# The scripts read this after the Makefile. Each file of src/pg begins with the same headers, and
# compiling those once halves the time of a build. A plain "make" does without.

pg_objects = $(filter src/pg/%,$(OBJS))

precompiled.h.gch: $(wildcard src/*/*.h)
	echo '#include "pg/glue.h"' > precompiled.h
	$(CXX) $(CXXFLAGS) $(CPPFLAGS) -x c++-header precompiled.h -o $@

$(pg_objects): %.o: %.cpp precompiled.h.gch
	$(CXX) $(CXXFLAGS) $(CPPFLAGS) -include precompiled.h -fpch-preprocess -c $< -o $@
