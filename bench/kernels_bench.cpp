// Each vector kernel beside its plain twin, in the cache and out of it, and the memory's own speed.

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include "twise/detail/support/bits/kernels.hpp"
#include "twise/support/random.hpp"

namespace twise::bench::kernels {

using namespace detail;  // NOLINT(google-build-using-namespace): it is what is under test.

constexpr std::size_t columns = 8192;

/// A matrix of `range(1)` kB, half of whose bits are set.
struct Fixture {
  explicit Fixture(const benchmark::State& state)
      : matrix(static_cast<std::size_t>(state.range(1)), columns), mask(make_bits(columns)) {
    Random random(1);
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
      for (Word& word : matrix[row]) word = random.bits();
    }
    for (Word& word : mask) word = random.bits();
  }

  BitMatrix matrix;
  BitVector mask;
  Counters counters = Counters(columns), losses = Counters(columns, 1);
  std::vector<Advantage> advantages = std::vector<Advantage>(columns / 2);
};

/// Times `visit(fixture, kernels, row)` over all rows, with the set of kernels number `range(0)`.
template <class Visit>
void each_row(benchmark::State& state, Visit visit) {
  Fixture fixture(state);
  const Kernels set = available_kernels()[static_cast<std::size_t>(state.range(0))];
  state.SetLabel(std::string(set.name));
  for (auto _ : state) {
    for (std::size_t row = 0; row < fixture.matrix.rows(); ++row) visit(fixture, set, row);
    benchmark::ClobberMemory();
  }
  state.SetBytesProcessed(state.iterations() * state.range(1) * static_cast<std::int64_t>(columns / 8));
}

void count_common(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t row) {
    benchmark::DoNotOptimize(set.count_common(f.matrix[row], f.mask.data()));
  });
}

void clear_common(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t row) {
    benchmark::DoNotOptimize(set.clear_common(f.matrix[row], f.mask.data()));
  });
}

SparseBits whole(Bits row) { return {row.data(), bit_of(row.size() / block_words) - 1, block_words}; }

void clear_sparse(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t row) {
    SparseBits bits = whole(f.matrix[row]);
    benchmark::DoNotOptimize(set.clear_sparse(bits, f.mask.data()));
  });
}

void add_advantages(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t row) {
    set.add_advantages(whole(f.matrix[row]), {f.mask.data(), ~Word{0}, ~Word{0}, 3}, f.advantages.data());
  });
}

void subtract_where(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t row) {
    set.subtract_where(f.matrix[row], f.losses.data(), f.counters.data());
  });
}

/// The two passes that find a batch, over as many advantages as a row has variables.
void find_batch(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& set, std::size_t /*row*/) {
    const Bits batch = Bits(f.mask).first(f.advantages.size() / word_bits);
    const unsigned largest = set.largest_magnitude(f.advantages.data(), batch.size());
    benchmark::DoNotOptimize(set.select_magnitudes(batch, f.advantages.data(), largest + 1));
  });
}

/// One word of chosen rows at a time, so that the kernel never ends early.
void sift(benchmark::State& state, decltype(Kernels::clear_covered) Kernels::*kernel) {
  BitVector never = make_bits(columns);
  BitVector once = never;
  const Word all = ~Word{0};
  each_row(state, [&](Fixture& f, const Kernels& set, std::size_t row) {
    if (row % word_bits != 0) return;
    copy_bits(f.mask, never);
    (set.*kernel)(never, once.data(), {f.matrix[row].data(), f.matrix.stride(), {&all, 1}});
  });
}

void clear_covered(benchmark::State& state) { sift(state, &Kernels::clear_covered); }
void count_to_two(benchmark::State& state) { sift(state, &Kernels::count_to_two); }

/// The C library's copy into a buffer that stays in the cache: how fast the matrix can be read at all.
void memory_read(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& /*set*/, std::size_t row) {
    std::memcpy(f.mask.data(), f.matrix[row].data(), f.matrix[row].size_bytes());
  });
}

/// The same with each row moved within itself: how fast it can be read and written.
void memory_update(benchmark::State& state) {
  each_row(state, [](Fixture& f, const Kernels& /*set*/, std::size_t row) {
    std::memmove(f.matrix[row].data(), f.matrix[row].data() + block_words,
                 f.matrix[row].subspan(block_words).size_bytes());
  });
}

constexpr std::int64_t in_cache = 256, in_memory = 256 * 1024;

void all_sets(benchmark::internal::Benchmark* family) {
  family->ArgNames({"set", "kB"})
      ->ArgsProduct({benchmark::CreateDenseRange(0, static_cast<int>(available_kernels().size()) - 1, 1),
                     {in_cache, in_memory}});
}

BENCHMARK(count_common)->Apply(all_sets);
BENCHMARK(clear_common)->Apply(all_sets);
BENCHMARK(clear_sparse)->Apply(all_sets);
BENCHMARK(add_advantages)->Apply(all_sets);
BENCHMARK(subtract_where)->Apply(all_sets);
BENCHMARK(find_batch)->Apply(all_sets);
BENCHMARK(clear_covered)->Apply(all_sets);
BENCHMARK(count_to_two)->Apply(all_sets);
BENCHMARK(memory_read)->ArgNames({"set", "kB"})->Args({0, in_cache})->Args({0, in_memory});
BENCHMARK(memory_update)->ArgNames({"set", "kB"})->Args({0, in_cache})->Args({0, in_memory});

}  // namespace twise::bench::kernels
