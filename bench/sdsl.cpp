// An exact-match FM-index from sdsl-lite over the benchmark's tokens.
//
//   sdsl build TOKENS INDEX           prints the bits a token
//   sdsl count INDEX PATTERNS LENGTH  prints the seconds a pattern
//   sdsl locate INDEX PATTERNS LENGTH prints the seconds a row
//
// TOKENS and PATTERNS hold 32-bit symbols above zero.

#include <chrono>
#include <fstream>
#include <iostream>
#include <sdsl/suffix_arrays.hpp>

using Index = sdsl::csa_wt<sdsl::wt_ap<>, 32, 32, sdsl::sa_order_sa_sampling<>,
                           sdsl::isa_sampling<>, sdsl::int_alphabet<>>;
using Clock = std::chrono::steady_clock;

int main(int, char** args) {
  const std::string mode = args[1];
  Index index;
  if (mode == "build") {
    sdsl::construct(index, args[2], 4);
    sdsl::store_to_file(index, args[3]);
    std::cout << 8.0 * sdsl::size_in_bytes(index) / index.size() << "\n";
    return 0;
  }
  sdsl::load_from_file(index, args[2]);
  std::vector<std::vector<uint32_t>> patterns;
  std::ifstream input(args[3], std::ios::binary);
  std::vector<uint32_t> pattern(std::stoi(args[4]));
  while (input.read(reinterpret_cast<char*>(pattern.data()), 4 * pattern.size())) {
    patterns.push_back(pattern);
  }

  uint64_t items = 0;
  const auto start = Clock::now();
  for (const auto& one : patterns) {
    const uint64_t found = mode == "count" ? sdsl::count(index, one.begin(), one.end())
                                           : sdsl::locate(index, one.begin(), one.end()).size();
    if (found == 0) return 1;  // Every pattern was cut from the text.
    items += mode == "count" ? 1 : found;
  }
  std::cout << std::chrono::duration<double>(Clock::now() - start).count() / items << "\n";
}
