#include "profiles/rules/implications.hpp"

namespace sidestep {

Implications::Implications(const Setting& rules, KeyTable& keys) {
    for (const Setting& rule : rules.entries()) {
        rule.expect_keys({"ways", "nodes", "tags"});
        std::vector<ImpliedTag> implied;
        for (const Setting& tag : rule.require("tags").entries()) {
            if (tag.key.ends_with(":forward") || tag.key.ends_with(":backward") ||
                tag.key.ends_with(":conditional"))
                tag.fail("an implied tag holds in both directions and at all times; drop the suffix");
            implied.push_back({keys.intern(tag.key), tag.key, tag.as_text()});
        }
        rules_.emplace_back(TagCondition{rule, keys}, std::move(implied));
    }
}

void Implications::apply(TagSet& tags, Subject subject) const {
    for (const auto& [condition, implied] : rules_)
        if (condition.holds(tags, subject, Direction::forward))
            for (const ImpliedTag& tag : implied) tags.imply(tag.id, {tag.key, tag.value});
}

}  // namespace sidestep
