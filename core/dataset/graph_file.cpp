#include "core/dataset/graph_file.hpp"

#include "core/dataset/graph_format_1.hpp"

namespace sidestep {
namespace {

template <class Item>
void read_graph_array(const SectionFile& file, const char* name, std::span<const Item>& array) {
    array = file.section<Item>(name);
}

template <class Item>
void read_graph_array(const SectionFile& file, const char* name, PackedArray<Item>& array) {
    array = PackedArray<Item>{file.section<std::byte>(name)};
}

}  // namespace

GraphReader::GraphReader(const SectionFile& file, const Catalog& catalog) {
    if (file.format() == 1)
        graph_ = format_1::convert_graph(file, catalog.vehicles.size(), converted_);
    else
        Graph::each([&](const char* name, auto& array) { read_graph_array(file, name, array); }, graph_);
}

void GraphReader::read_traffic(const SectionFile& file) {
    graph_.traffic = file.optional_section<SegmentCost>("traffic_segments");
    if (graph_.traffic.empty()) return;
    if (file.format() == 1)
        graph_.node_weights = converted_.node_weights = format_1::convert_node_weights(file, "traffic_nodes");
    else
        graph_.node_weights = file.section<NodeWeights>("traffic_weights");
}

void GraphWriter::write_ahead(const Section& section) {
    file_.add(section);
    written_.emplace(section.name);
}

void GraphWriter::commit(const Catalog& catalog, const Graph& graph) {
    const auto write = [&](const char* name, const auto& array) {
        if (written_.contains(name)) return;
        if constexpr (requires { array.bytes(); })
            file_.add({name, array.bytes()});
        else
            file_.add({name, array});
    };
    Graph::each(write, graph);
    const std::string text = catalog.to_json();
    file_.add({"catalog", std::span{text}});
    file_.commit();
}

}  // namespace sidestep
