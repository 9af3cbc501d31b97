#include "profiles/tags/load_bans.hpp"

#include "profiles/tags/conditional.hpp"
#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

enum class LoadAccess : std::uint8_t { open, destination, closed };

/// A list is as open as its most open item.
std::optional<LoadAccess> parse_load_access(std::string_view list) {
    std::optional<LoadAccess> most_open;
    const auto add = [&](LoadAccess access) { most_open = std::min(access, most_open.value_or(access)); };
    while (!list.empty()) {
        const std::string_view item = take_item(list);
        if (text::is_one_of(item, {"yes", "designated", "permissive", "discouraged", "none", "unknown"}))
            add(LoadAccess::open);
        if (text::is_one_of(item, {"destination", "delivery", "customers", "local", "private", "permit"}))
            add(LoadAccess::destination);
        if (text::is_one_of(item, {"no", "agricultural", "forestry"})) add(LoadAccess::closed);
    }
    return most_open;
}

LoadAccess read_load_access(const TagSet& tags, KeyId key, Direction direction) {
    LoadAccess access = LoadAccess::open;
    if (const KnownTag* tag = tags.find_or_implied(key, direction)) {
        const auto parsed = parse_load_access(tag->value());
        if (!parsed) tags.report(*tag);
        access = parsed.value_or(LoadAccess::destination);
    }
    const KnownTag* conditional = tags.find(key, direction, TagForm::conditional);
    for (const ParsedClause& clause : tags.clauses_of(conditional)) {
        const LoadAccess value = parse_load_access(clause.value).value_or(LoadAccess::closed);
        const Condition& when = clause.when;
        const bool spares = value < access && when.on_purpose_alone();
        if (when.is_met())
            access = value;
        else if (value > access || spares)
            access = LoadAccess::destination;
    }
    return access;
}

}  // namespace

LoadBanReader::LoadBanReader(const Vehicles& vehicles, KeyTable& keys) {
    const auto add = [&](std::vector<Key>& to, std::string_view key, Trait trait, std::uint64_t bound) {
        if (bound == 0) return;
        to.push_back({keys.intern(key), {trait, bound}});
        any_key_.add(to.back().id);
    };
    // Category A bars nothing, so `hazmat:A` is Finland's group A: all marked loads. Explosives have the
    // tunnel codes B and C.
    for (const auto& [key, trait] : {std::pair{"hazmat", Trait::dangerous_goods},
                                     {"hazmat:A", Trait::dangerous_goods},
                                     {"hazmat:water", Trait::water_pollutant},
                                     {"hazmat:explosive", Trait::tunnel_c},
                                     {"hazmat:B", Trait::tunnel_b},
                                     {"hazmat:C", Trait::tunnel_c},
                                     {"hazmat:D", Trait::tunnel_d},
                                     {"hazmat:E", Trait::tunnel_e}})
        add(keys_, key, trait, vehicles.motorised);
    for (const char* key : {"hazmat:adr_tunnel_cat", "hazmat:tunnel_cat"})
        add(category_keys_, key, Trait::tunnel_e, vehicles.motorised);
    add(keys_, "trailer", Trait::trailer, vehicles.obedient);
    add(keys_, "caravan", Trait::trailer, vehicles.obedient & ~vehicles.heavy_goods);
    for (const char* key : {"hgv_articulated", "hgv:trailer"})
        add(keys_, key, Trait::trailer, vehicles.heavy_goods);
}

void LoadBanReader::read(const TagSet& tags, Direction direction, ScopedBans& bans) const {
    if (!tags.may_have_any(any_key_)) return;
    for (const Key& key : keys_)
        if (const LoadAccess access = read_load_access(tags, key.id, direction); access != LoadAccess::open)
            bans.emplace_back(key.ban).spares_destination = access == LoadAccess::destination;

    for (const Key& key : category_keys_) {
        const auto add = [&](const KnownTag& tag, std::string_view category) {
            if (text::iequals(category, "A")) return;
            bans.push_back(key.ban);
            // An unreadable category stays the strictest.
            if (!text::is_one_of(category, {"B", "C", "D", "E"})) return tags.report(tag);
            bans.back().trait = id_at<Trait>(index(Trait::tunnel_b) + text::to_lower(category[0]) - 'b');
        };
        if (const KnownTag* tag = tags.find_or_implied(key.id, direction)) add(*tag, tag->value());
        if (const KnownTag* tag = tags.find(key.id, direction, TagForm::conditional))
            for (const ParsedClause& clause : tags.clauses_of(tag)) add(*tag, clause.value);
    }
}

}  // namespace sidestep
