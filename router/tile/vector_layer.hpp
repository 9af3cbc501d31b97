#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace sidestep {

/// A position right and down from a tile's top left corner. The tile's side is `extent` units.
struct TilePoint {
    static constexpr std::int32_t extent = 4096;

    std::int32_t x;
    std::int32_t y;

    friend constexpr auto operator<=>(TilePoint, TilePoint) = default;
};

/// One layer of a Mapbox Vector Tile. Give a feature's properties and geometry, then finish it.
class VectorLayer {
public:
    /// `name` and all property keys must outlive the layer.
    explicit VectorLayer(std::string_view name) : name_{name} {}

    /// These add a property to the current feature. An empty text is left out.
    void text(std::string_view key, std::string_view value);
    void integer(std::string_view key, std::int64_t value);
    void number(std::string_view key, double value);
    void boolean(std::string_view key, bool value);

    /// Adds a line of two or more points, none equal to the one before. A feature may have many lines.
    void line(std::span<const TilePoint> points);
    void point(TilePoint place);
    void finish_feature();

    /// Appends the encoded layer to `tile`, unless it has no features.
    void append_to(std::string& tile) const;

private:
    void add_property(std::string_view key, const std::string& encoded_value);
    void add_step(TilePoint to);

    std::string_view name_;
    std::vector<std::string_view> keys_;
    std::unordered_map<std::string, std::uint32_t> values_;
    /// The layer's features and values, encoded.
    std::string body_;
    std::uint64_t feature_count_ = 0;

    std::vector<std::uint32_t> tags_;
    std::vector<std::uint32_t> commands_;
    bool is_point_ = false;
    TilePoint cursor_{};
};

}  // namespace sidestep
