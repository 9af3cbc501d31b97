#include "router/tile/vector_layer.hpp"

#include <algorithm>
#include <protozero/pbf_writer.hpp>

namespace sidestep {
namespace {

// Field numbers and constants of the Mapbox Vector Tile specification, version 2.1.
enum MvtTileField { tile_layer = 3 };
enum MvtLayerField {
    layer_name = 1,
    layer_feature,
    layer_key,
    layer_value,
    layer_extent,
    layer_version = 15
};
enum MvtFeatureField { feature_id = 1, feature_tags, feature_type, feature_geometry };
enum MvtValueField { value_string = 1, value_double = 3, value_uint = 5, value_sint, value_bool };
enum MvtGeometry { geometry_point = 1, geometry_line };
enum MvtCommand { command_move = 1, command_line };

std::uint32_t mvt_command(MvtCommand command, std::size_t count) { return count << 3 | command; }

std::string mvt_value(auto&& write) {
    std::string bytes;
    protozero::pbf_writer writer{bytes};
    write(writer);
    return bytes;
}

}  // namespace

void VectorLayer::text(std::string_view key, std::string_view value) {
    if (value.empty()) return;
    add_property(key, mvt_value([&](auto& to) { to.add_string(value_string, value.data(), value.size()); }));
}

void VectorLayer::integer(std::string_view key, std::int64_t value) {
    add_property(key, mvt_value([&](auto& to) {
                     value < 0 ? to.add_sint64(value_sint, value) : to.add_uint64(value_uint, value);
                 }));
}

void VectorLayer::number(std::string_view key, double value) {
    add_property(key, mvt_value([&](auto& to) { to.add_double(value_double, value); }));
}

void VectorLayer::boolean(std::string_view key, bool value) {
    add_property(key, mvt_value([&](auto& to) { to.add_bool(value_bool, value); }));
}

void VectorLayer::add_property(std::string_view key, const std::string& encoded_value) {
    tags_.push_back(std::ranges::find(keys_, key) - keys_.begin());
    if (tags_.back() == keys_.size()) keys_.push_back(key);
    const auto [entry, is_new] = values_.try_emplace(encoded_value, values_.size());
    if (is_new) protozero::pbf_writer{body_}.add_message(layer_value, encoded_value);
    tags_.push_back(entry->second);
}

void VectorLayer::line(std::span<const TilePoint> points) {
    commands_.push_back(mvt_command(command_move, 1));
    add_step(points.front());
    commands_.push_back(mvt_command(command_line, points.size() - 1));
    for (const TilePoint next : points.subspan(1)) add_step(next);
}

void VectorLayer::point(TilePoint place) {
    is_point_ = true;
    commands_.push_back(mvt_command(command_move, 1));
    add_step(place);
}

void VectorLayer::add_step(TilePoint to) {
    commands_.push_back(protozero::encode_zigzag32(to.x - cursor_.x));
    commands_.push_back(protozero::encode_zigzag32(to.y - cursor_.y));
    cursor_ = to;
}

void VectorLayer::finish_feature() {
    protozero::pbf_writer layer{body_};
    protozero::pbf_writer feature{layer, layer_feature};
    feature.add_uint64(feature_id, ++feature_count_);
    feature.add_packed_uint32(feature_tags, tags_.begin(), tags_.end());
    feature.add_enum(feature_type, is_point_ ? geometry_point : geometry_line);
    feature.add_packed_uint32(feature_geometry, commands_.begin(), commands_.end());
    tags_.clear();
    commands_.clear();
    is_point_ = false;
    cursor_ = {};
}

void VectorLayer::append_to(std::string& tile) const {
    if (feature_count_ == 0) return;
    std::string head;
    protozero::pbf_writer layer{head};
    layer.add_uint32(layer_version, 2);
    layer.add_string(layer_name, name_.data(), name_.size());
    layer.add_uint32(layer_extent, TilePoint::extent);
    for (const std::string_view key : keys_) layer.add_string(layer_key, key.data(), key.size());
    protozero::pbf_writer{tile}.add_bytes_vectored(tile_layer, head, body_);
}

}  // namespace sidestep
