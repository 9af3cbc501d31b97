#pragma once

#include <span>
#include <vector>

namespace sidestep {

// A structure of flat arrays is declared once, as a template over the kind of array: `Owned` while a stage
// builds it, `Borrowed` where it is read from memory or from a mapped file. Its static `each(visit, a, b...)`
// calls `visit(section_name, a.array, b.array...)` for every array.

template <class T>
using Owned = std::vector<T>;

template <class T>
using Borrowed = std::span<const T>;

template <template <template <class> class> class Arrays>
Arrays<Borrowed> borrow(const Arrays<Owned>& owner) {
    Arrays<Borrowed> view;
    Arrays<Borrowed>::each([](const char*, auto& borrowed, const auto& owned) { borrowed = owned; }, view,
                           owner);
    return view;
}

}  // namespace sidestep
