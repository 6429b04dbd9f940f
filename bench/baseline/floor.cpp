// The least that any algorithm must do: one pass over 2-bit words, adding to a table of 4^k counters, on one core.
//
//   ./floor K SITES
//
// Prints the seconds of the fastest of three passes over random bases, then a counter, so that none is optimised away.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <random>
#include <vector>

int main(int, char** argv) {
  const uint32_t mask = (1u << 2 * atoi(argv[1])) - 1;
  const size_t bytes = atoll(argv[2]) / 4;
  std::vector<uint8_t> bases(bytes + 4);
  std::generate(bases.begin(), bases.end(), std::mt19937(1));
  std::vector<uint32_t> table(mask + 1);
  double best = 1e9;
  for (int pass = 0; pass < 3; pass++) {
    const auto began = std::chrono::steady_clock::now();
    for (size_t at = 0; at < bytes; at++) {
      uint32_t window;
      memcpy(&window, &bases[at], 4);
      for (int shift = 0; shift < 8; shift += 2) table[window >> shift & mask]++;
    }
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
  printf("%f %u\n", best, table[0]);
}
