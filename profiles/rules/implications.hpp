#pragma once

#include <string>
#include <vector>

#include "profiles/rules/tag_rules.hpp"

namespace sidestep {

/// A profile's `[implies]`: tags that other tags imply, such as `oneway=yes` on a roundabout.
class Implications {
public:
    Implications(const Setting& rules, KeyTable& keys);

    /// Applies the rules in order. Afterwards `tags` refers to strings that this object owns.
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
