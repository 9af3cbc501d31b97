#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace sidestep {

/// Finds the items whose key is `wanted` in an array sorted by `key_of`. It replaces
/// `std::ranges::equal_range`, whose result Clang 14 cannot compile.
auto items_with_key(const auto& sorted, const auto& wanted, auto key_of) {
    const auto first = std::ranges::lower_bound(sorted, wanted, {}, key_of);
    return std::span{first, std::ranges::upper_bound(first, sorted.end(), wanted, {}, key_of)};
}

/// The median, or the upper of the two middle values. 0 if `values` is empty.
inline double median_of(std::vector<double> values) {
    if (values.empty()) return 0;
    std::ranges::nth_element(values, values.begin() + values.size() / 2);
    return values[values.size() / 2];
}

}  // namespace sidestep
