// A correct solver for the minimum dominating set, on up to 64 vertices.
//   c++ -std=c++17 -O2 -o exact examples/exact.cpp
//   pardom judge --max-n 40 -- ./exact
#include <algorithm>
#include <cstdint>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

std::vector<std::uint64_t> closed;  // each vertex with its neighbours
std::vector<int> chosen;

// Some neighbour of a missed vertex must be chosen, so branch on the one with the fewest.
bool dominate(std::uint64_t missed, int budget) {
    if (missed == 0) return true;
    int pivot = -1, largest_gain = 0;
    for (int v = 0; v < static_cast<int>(closed.size()); ++v) {
        largest_gain = std::max(largest_gain, __builtin_popcountll(closed[v] & missed));
        if (!(missed >> v & 1)) continue;
        if (pivot < 0 || __builtin_popcountll(closed[v]) < __builtin_popcountll(closed[pivot]))
            pivot = v;
    }
    if (budget * largest_gain < __builtin_popcountll(missed)) return false;
    for (int u = 0; u < static_cast<int>(closed.size()); ++u) {
        if (!(closed[pivot] >> u & 1)) continue;
        chosen.push_back(u);
        if (dominate(missed & ~closed[u], budget - 1)) return true;
        chosen.pop_back();
    }
    return false;
}

int main() {
    std::uint64_t everyone = 0;
    for (std::string line; std::getline(std::cin, line);) {
        if (line.empty() || line[0] == 'c') continue;
        std::istringstream words(line);
        if (line[0] == 'p') {
            std::string skipped;
            int n;
            words >> skipped >> skipped >> n;
            if (n > 64) return std::cerr << "at most 64 vertices\n", 1;
            for (int v = 0; v < n; ++v) closed.push_back(1ULL << v), everyone |= 1ULL << v;
        } else if (int u, v; words >> u >> v) {
            closed[u - 1] |= 1ULL << (v - 1);
            closed[v - 1] |= 1ULL << (u - 1);
        }
    }
    for (int budget = 0; !dominate(everyone, budget);) ++budget;
    std::cout << chosen.size() << '\n';
    for (int v : chosen) std::cout << v + 1 << '\n';
}
