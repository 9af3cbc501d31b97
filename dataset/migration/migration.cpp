#include "dataset/migration/migration.hpp"

#include <nlohmann/json.hpp>

#include "dataset/files/metric_weights.hpp"
#include "dataset/graph/catalog.hpp"
#include "dataset/graph/places.hpp"
#include "dataset/hierarchy/extents.hpp"
#include "dataset/migration/format_1.hpp"

namespace sidestep {
namespace {

using CatalogJson = nlohmann::json;

/// Gives the catalog, its vehicles and its labels the default of each key that they lack.
void add_missing_keys(CatalogJson& catalog) {
    const CatalogJson defaults = CatalogJson::parse(Catalog{.labels = {{}}, .vehicles = {{}}}.to_json());
    // Inserting leaves alone the keys that are there.
    for (const char* list : {"labels", "vehicles"})
        for (CatalogJson& item : catalog.at(list))
            item.insert(defaults[list][0].begin(), defaults[list][0].end());
    catalog.insert(defaults.begin(), defaults.end());
}

/// Format 1 has no bans on loads, and format 2 lacks some if its 128 flags ran out. The label `no_hazmat`
/// then stands in for the bans on dangerous goods. Bans on trailers have no substitute.
void stand_in_for_load_bans(Catalog& catalog) {
    catalog.gaps.insert(Gap::trailer_bans);
    const auto label = catalog.find_label("no_hazmat");
    if (!label) catalog.gaps.insert(Gap::hazmat_bans);
    for (std::size_t vehicle = 0; label && vehicle < catalog.vehicles.size(); ++vehicle)
        for (const std::size_t flag : catalog.vehicles[vehicle].label_flags[*label].members())
            catalog.scoped_bans.push_back({{Trait::dangerous_goods, std::uint64_t{1} << vehicle}, flag});
}

Catalog migrated_catalog(const SectionFile& file) try {
    file.verify_checksum("catalog");
    CatalogJson stored = CatalogJson::parse(file.section<char>("catalog"));
    add_missing_keys(stored);
    Catalog catalog = Catalog::from_json(stored.dump());
    if (file.format() == 1) {
        stored.at("weight_name").get_to(catalog.metrics[0].weight_name);
        catalog.gaps = {Gap::times, Gap::way_ids, Gap::speed_limits, Gap::names, Gap::metric_names};
    }
    // Format 2 stores the border flag as its number, or as 128 if there is none.
    if (const auto flag = stored.value("crossing_flag", Flags::common_count); flag < Flags::common_count)
        catalog.border_flag = Flags::only(flag);
    // The older formats do not mark access bans, which the built-in profiles name like this.
    for (LabelName& label : catalog.labels)
        label.is_access_ban = label.name.starts_with("no_") && !label.open_at_ends;
    if (!stored.value("has_load_bans", false)) stand_in_for_load_bans(catalog);
    return catalog;
} catch (const CatalogJson::exception& error) {
    file.fail_as_damaged(fmt::format("its catalog cannot be read ({})", error.what()));
}

/// Format 2 folded case and accents by other rules, so some names would not be found in its index.
PackedArray<NameWord> rebuilt_name_index(const SectionFile& file) {
    const PackedArray<NamedPlace> places{file.section<std::byte>("places")};
    const auto starts = file.section<std::uint64_t>("first_string");
    const auto pool = file.section<char>("string_pool");
    if (!places.is_well_formed()) file.fail_as_damaged("its places cannot be read");
    return index_names(places, [&](TextId name) {
        const std::size_t at = index(name);
        if (at + 1 >= starts.size() || starts[at] > starts[at + 1] || starts[at + 1] > pool.size())
            file.fail_as_damaged("a place has no name");
        return std::string_view{pool.data() + starts[at], starts[at + 1] - starts[at]};
    });
}

/// Formats 1 and 2 count every size limit in equal steps, down from 2,047 in a field of 12 bits.
void rescale_size_limits(SectionFile& file, const std::string& name) {
    using StoredSet = std::array<std::uint64_t, 3>;
    const auto stored = file.optional_section<StoredSet>(name);
    std::vector<StoredSet> sets{stored.begin(), stored.end()};
    for (StoredSet& set : sets) {
        Labels limits;
        for (const Dimension dimension : dimensions)
            if (const std::uint64_t field = set[2] >> 12 * index(dimension) & 2047; field != 0) {
                const double steps_per_unit = dimension <= Dimension::width ? 100 : 20;
                limits = join(limits,
                              Labels::limit(dimension, static_cast<double>(2047 - field) / steps_per_unit));
            }
        set[2] = limits.packed_limits();
    }
    if (std::ranges::equal(sets, stored)) return;
    file.verify_checksum(name);
    replace_section(file, name, std::move(sets));
}

}  // namespace

void migrate_graph(SectionFile& file) {
    if (file.format() == dataset_format) return;
    const Catalog catalog = migrated_catalog(file);
    const std::string text = catalog.to_json();
    replace_section(file, "catalog", std::vector(text.begin(), text.end()));
    rescale_size_limits(file, "label_sets");
    if (file.format() == 1) pack_format_1_graph(file, catalog.vehicles.size());
    file.replace({"pace_limits", std::span<const std::uint16_t>{}});
    replace_section(file, "name_words", rebuilt_name_index(file));
}

void migrate_hierarchy(SectionFile& file, std::size_t metric_count) {
    if (file.format() == dataset_format) return;
    for (std::size_t metric = 0; metric < metric_count; ++metric)
        rescale_size_limits(file, section_of_metric("label_sets", metric));
    if (file.format() == 1) pack_format_1_hierarchy(file);
    constexpr std::string_view unnamed_file = "[\"traffic\"]";
    for (std::size_t metric = 0; metric < metric_count; ++metric)
        if (!file.optional_section<SegmentCost>(section_of_metric("traffic_segments", metric)).empty())
            file.replace({"traffic_files", std::span{unnamed_file}});
    // Only a contraction can find the extents.
    for (std::size_t metric = 0; metric < metric_count; ++metric) {
        file.replace({section_of_metric("extent_entries", metric), std::span<const std::byte>{}});
        file.replace({section_of_metric("extent_boxes", metric), std::span<const GridBox>{}});
    }
}

}  // namespace sidestep
