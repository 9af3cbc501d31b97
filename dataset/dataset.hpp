#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include "base/util/deadline.hpp"
#include "dataset/files/metric_weights.hpp"
#include "dataset/files/section_file.hpp"
#include "dataset/graph/catalog.hpp"
#include "dataset/graph/graph.hpp"
#include "dataset/hierarchy/hierarchy.hpp"

namespace sidestep {

inline constexpr const char* graph_file_name = "graph";
inline constexpr const char* hierarchy_file_name = "hierarchy";

/// A prepared map: a folder with the files `graph` and `hierarchy`, mapped into memory. Copies share the
/// mapping, which outlives a replacement of the files.
class Dataset {
public:
    /// Reads only the headers and label sets, so it is quick at any size, unless the files must be migrated.
    /// Throws `Error` for a dataset that is missing, cut short, from a newer version, or not contracted since
    /// it was last extracted.
    static Dataset open(const std::filesystem::path& folder);
    /// Opens the graph without traffic or calibration, and the hierarchy only if it was made from that graph.
    static Dataset open_extracted(const std::filesystem::path& folder);

    const std::filesystem::path& folder() const;
    const Catalog& catalog() const;
    bool is_contracted() const;
    /// Whether the metric has a hierarchy.
    bool is_prepared(std::size_t metric) const;
    /// The metric choices that have a hierarchy, or just the first metric if none has. `graph` and
    /// `hierarchy` default to the first choice.
    std::span<const MetricChoice> metric_choices() const;
    /// `metric_choices`, and then their variants.
    std::span<const MetricChoice> choices_with_variants() const;
    const Graph& graph() const { return graph(metric_choices().front()); }
    /// Every time metric has a graph, even one that has no hierarchy.
    const Graph& graph(MetricChoice choice) const;
    /// A time metric's graph without the dataset's traffic and calibration.
    Graph extracted_graph(std::size_t metric) const;
    const Hierarchy& hierarchy() const { return hierarchy(metric_choices().front()); }
    const Hierarchy& hierarchy(MetricChoice choice) const;
    /// The text of the calibration that the hierarchy was made with. Empty if there was none.
    std::string_view calibration() const;
    /// Empty after `open_extracted`.
    const StoredTraffic& traffic() const;

    std::uint64_t bytes() const;
    /// A checksum of the dataset's contents, read from the headers.
    std::uint64_t checksum() const;
    /// The checksum of the `graph` file alone. A hierarchy stores it, to tell which graph it was made from.
    std::uint64_t graph_checksum() const;
    /// When the `hierarchy` file was written, or the `graph` file if the dataset is not contracted.
    std::filesystem::file_time_type written_at() const;

    /// Reads every byte once, without keeping it in memory. Throws `Error` naming the first damaged section.
    void verify_checksums(const Deadline& deadline = Deadline::never()) const;
    void verify_graph_checksums(const Deadline& deadline = Deadline::never()) const;
    /// Takes the files' pages out of this process's resident memory. A later read brings them back.
    void drop_resident_pages() const;

private:
    struct Contents;
    explicit Dataset(std::shared_ptr<const Contents> contents) : contents_{std::move(contents)} {}

    std::shared_ptr<const Contents> contents_;
};

}  // namespace sidestep
