#pragma once

#include <string>
#include <vector>

#include "profiles/tag_rules.hpp"

namespace sidestep {

/// A profile's `[implies]`: tags that go without saying, such as `oneway=yes` on a roundabout.
class Implications {
public:
    Implications(const Setting& rules, KeyTable& keys);

    /// Applies each rule in turn. `tags` then views text that this owns.
    void apply(TagSet& tags, Subject subject) const;

private:
    struct ImpliedTag {
        KeyId id;
        std::string key;
        std::string value;
    };

    std::vector<std::pair<TagCondition, std::vector<ImpliedTag>>> rules_;
};

}  // namespace sidestep
