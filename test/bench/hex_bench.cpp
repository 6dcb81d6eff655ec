// Parsing and printing alone, beside Boost.UUID and libuuid. Each is one call that is not inlined.
#include <benchmark/benchmark.h>
#include <uuid/uuid.h>

#include <boost/uuid/uuid_io.hpp>
#include <boost/version.hpp>
#include <random>
#include <vector>

#include "core/hex.h"

namespace {

struct Sample {
  uuidx::Uuid id;
  boost::uuids::uuid boost_id{};
  std::array<char, uuidx::kCanonicalLength + 1> text{};
};

[[gnu::noinline]] bool uuidx_parse(Sample& s) {
  return uuidx::parse_canonical(s.text.data(), s.id);
}
[[gnu::noinline]] void uuidx_print(Sample& s) { uuidx::print_canonical(s.id, s.text.data()); }
[[gnu::noinline]] bool libuuid_parse(Sample& s) {
  return uuid_parse(s.text.data(), s.id.bytes.data()) == 0;
}
[[gnu::noinline]] void libuuid_print(Sample& s) {
  uuid_unparse_lower(s.id.bytes.data(), s.text.data());
}

#if BOOST_VERSION >= 109000
[[gnu::noinline]] bool boost_parse(Sample& s) {
  return static_cast<bool>(boost::uuids::from_chars(s.text.data(), &s.text.back(), s.boost_id));
}
[[gnu::noinline]] void boost_print(Sample& s) { boost::uuids::to_chars(s.boost_id, s.text.data()); }
#endif

// Too many values for the branch predictor to learn.
template <auto Work>
void measure(benchmark::State& state) {
  std::mt19937_64 random(1);
  std::vector<Sample> samples(4096);
  for (Sample& sample : samples) {
    sample.id = uuidx::Uuid::from_words(random(), random());
    std::copy(sample.id.bytes.begin(), sample.id.bytes.end(), sample.boost_id.begin());
    uuidx_print(sample);
  }
  while (state.KeepRunningBatch(static_cast<int>(samples.size()))) {
    for (Sample& sample : samples) {
      if constexpr (std::is_void_v<decltype(Work(sample))>) {
        Work(sample);
      } else if (!Work(sample)) {
        std::abort();
      }
    }
    benchmark::ClobberMemory();
  }
}

BENCHMARK(measure<uuidx_parse>)->Name("parse/uuidx");
BENCHMARK(measure<libuuid_parse>)->Name("parse/libuuid");
BENCHMARK(measure<uuidx_print>)->Name("print/uuidx");
BENCHMARK(measure<libuuid_print>)->Name("print/libuuid");
#if BOOST_VERSION >= 109000
BENCHMARK(measure<boost_parse>)->Name("parse/Boost.UUID");
BENCHMARK(measure<boost_print>)->Name("print/Boost.UUID");
#endif

}  // namespace

BENCHMARK_MAIN();
