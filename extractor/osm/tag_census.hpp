#pragma once

#include <fmt/core.h>

#include <atomic>
#include <span>
#include <vector>

#include "core/util/progress.hpp"
#include "core/util/strings.hpp"
#include "profiles/profile.hpp"

namespace sidestep {

/// Finds out which of the tags that a profile names occur on a map. Any thread may call `look_at`.
class TagCensus {
public:
    explicit TagCensus(std::span<const NamedTag> named) : named_{named}, is_seen_(named.size()) {}

    /// A variant of a key, such as `toll:hgv`, counts as the key, and so does an item of a list as the value.
    void look_at(Tags tags) {
        for (std::size_t at = 0; at < named_.size(); ++at) {
            if (is_seen_[at].load(std::memory_order_relaxed)) continue;
            for (const auto& [key, value] : tags)
                if (key.starts_with(named_[at].key) &&
                    text::lower_case(value).find(text::lower_case(named_[at].value)) != std::string::npos)
                    is_seen_[at] = true;
        }
    }

    void warn_of_unseen(Progress& progress) const {
        for (std::size_t at = 0; at < named_.size(); ++at)
            if (!is_seen_[at])
                progress.warn(fmt::format("{}: no way or node of this map has {}={}; is it spelt right?",
                                          named_[at].place, text::printable(named_[at].key),
                                          text::printable(named_[at].value)));
    }

private:
    std::span<const NamedTag> named_;
    std::vector<std::atomic<bool>> is_seen_;
};

}  // namespace sidestep
