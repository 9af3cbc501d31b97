#pragma once

#include <string>
#include <vector>

#include "profiles/tags/access_result.hpp"
#include "profiles/tags/modes.hpp"

namespace sidestep {

/// What a restriction relation says to one traveller. A turn that is always banned is barred.
struct TurnBans {
    /// About the turn that it names.
    Verdict named;
    /// About every other turn.
    Verdict others;
};

/// Reads `restriction`, `restriction:hgv`, `restriction:conditional` and `except`.
class RestrictionReader {
public:
    RestrictionReader(const Modes& modes, KeyTable& keys);

    TurnBans read(const TagSet& tags) const;

private:
    bool applies(const TagSet& tags) const;
    bool is_named_in(std::string_view list) const;

    Modes modes_;
    std::vector<KeyId> restriction_keys_;
    KeyId type_key_;
    KeyId except_key_;
};

}  // namespace sidestep
