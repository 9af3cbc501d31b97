#include "extractor/osm/xml_reader.hpp"

#include <expat.h>
#include <osmium/builder/osm_object_builder.hpp>
#include <osmium/osm/types_from_string.hpp>

#include <string>
#include <utility>
#include <vector>

#include "base/time/moment.hpp"
#include "base/util/error.hpp"
#include "base/util/strings.hpp"
#include "extractor/osm/byte_stream.hpp"

namespace sidestep {
namespace {

/// An element's attributes, as expat gives them: names and values in turn, and then null.
struct XmlAttributes {
    const char** list;

    /// The value, or "" if there is none.
    const char* operator[](std::string_view name) const {
        for (const char** entry = list; *entry != nullptr; entry += 2)
            if (name == *entry) return entry[1];
        return "";
    }
    bool is(std::string_view name, std::string_view value) const { return (*this)[name] == value; }
    osmium::object_id_type id(std::string_view name) const {
        return osmium::string_to_object_id((*this)[name]);
    }
    osmium::Location location() const {
        osmium::Location place;
        if (!is("lon", "") && !is("lat", "")) place.set_lon((*this)["lon"]).set_lat((*this)["lat"]);
        return place;
    }
};

osmium::item_type item_type_named(std::string_view name) {
    return name == "node"       ? osmium::item_type::node
           : name == "way"      ? osmium::item_type::way
           : name == "relation" ? osmium::item_type::relation
                                : osmium::item_type::undefined;
}

/// An object that is held back until it is clear that no later version follows.
struct XmlObject {
    struct Member {
        osmium::item_type type;
        osmium::object_id_type id;
        std::string role;
    };

    osmium::item_type type = osmium::item_type::undefined;
    osmium::object_id_type id = 0;
    bool is_deleted = true;
    osmium::Location location;
    std::vector<std::pair<std::string, std::string>> tags;
    std::vector<osmium::NodeRef> nodes;
    std::vector<Member> members;

    void append_to(osmium::memory::Buffer& buffer) const {
        if (type == osmium::item_type::undefined) return;
        if (type == osmium::item_type::node) {
            osmium::builder::NodeBuilder node{buffer};
            add_tags(node.set_id(id).set_deleted(is_deleted).set_location(location));
        } else if (type == osmium::item_type::way) {
            osmium::builder::WayBuilder way{buffer};
            add_tags(way.set_id(id).set_deleted(is_deleted));
            osmium::builder::WayNodeListBuilder list{way};
            for (const osmium::NodeRef& node : nodes) list.add_node_ref(node);
        } else {
            osmium::builder::RelationBuilder relation{buffer};
            add_tags(relation.set_id(id).set_deleted(is_deleted));
            osmium::builder::RelationMemberListBuilder list{relation};
            for (const Member& member : members) list.add_member(member.type, member.id, member.role);
        }
        buffer.commit();
    }

    void add_tags(osmium::builder::Builder& object) const {
        if (tags.empty()) return;
        osmium::builder::TagListBuilder list{object};
        for (const auto& [key, value] : tags) list.add_tag(key, value);
    }
};

}  // namespace

class XmlReader::Parser {
public:
    Parser(const std::filesystem::path& path, osmium::osm_entity_bits::type wanted)
        : name_{path.string()}, bytes_{ByteStream::open(path)}, wanted_{wanted} {
        if (!expat_) throw std::bad_alloc{};
        XML_SetUserData(expat_.get(), this);
        XML_SetElementHandler(expat_.get(), &handle<&Parser::on_start>, &handle<&Parser::on_end>);
        XML_SetCharacterDataHandler(expat_.get(), &handle<&Parser::on_text>);
        XML_SetEntityDeclHandler(expat_.get(), &handle<&Parser::on_entity>);
    }

    osmium::memory::Buffer read() {
        if (has_ended_) return {};
        buffer_ = osmium::memory::Buffer{chunk_.size()};
        const std::size_t count = bytes_->read(chunk_);
        has_ended_ = count == 0;
        const XML_Status status = XML_Parse(expat_.get(), chunk_.data(), static_cast<int>(count), has_ended_);
        if (failure_) std::rethrow_exception(failure_);
        if (status != XML_STATUS_OK)
            throw std::runtime_error{fmt::format("line {}: {}", XML_GetCurrentLineNumber(expat_.get()),
                                                 XML_ErrorString(XML_GetErrorCode(expat_.get())))};
        if (has_ended_) object_.append_to(buffer_);
        return std::move(buffer_);
    }

    std::uint64_t offset() const { return bytes_->offset(); }
    const std::string& latest_time() const { return latest_time_; }

private:
    /// An exception must not pass through expat, so it is kept until expat returns.
    template <auto method, class... Arguments>
    static void handle(void* data, Arguments... arguments) {
        Parser& parser = *static_cast<Parser*>(data);
        try {
            if (!parser.failure_) (parser.*method)(arguments...);
        } catch (...) {
            parser.failure_ = std::current_exception();
            XML_StopParser(parser.expat_.get(), XML_FALSE);
        }
    }

    void on_start(const char* element, const char** attributes) {
        const std::string_view name = element;
        ++depth_;
        if (depth_ == 1 && name == "osmChange")
            throw Error{"{} holds changes or history, not a map; make one with osmium apply-changes", name_};
        if (depth_ == 1 && name != "osm") throw std::runtime_error{"it does not begin with <osm>"};
        if (depth_ == 1) note_time(XmlAttributes{attributes}["timestamp"]);
        if (depth_ == 2 && name == "meta") note_time(XmlAttributes{attributes}["osm_base"]);
        if (depth_ == 2) begin_object(name, {attributes});
        if (depth_ == 3 && is_in_object_) add_child(name, {attributes});
    }

    void note_time(std::string_view time) {
        if (time > latest_time_ && parse_iso_time(time)) latest_time_ = time;
    }

    void begin_object(std::string_view name, XmlAttributes attributes) {
        const osmium::item_type type = item_type_named(name);
        is_in_remark_ = name == "remark";
        is_in_object_ = type != osmium::item_type::undefined &&
                        (osmium::osm_entity_bits::from_item_type(type) & wanted_) != 0;
        if (!is_in_object_) return;
        note_time(attributes["timestamp"]);
        const osmium::object_id_type id = attributes.id("id");
        if (type != object_.type || id != object_.id) object_.append_to(buffer_);
        object_ = {type, id, attributes.is("visible", "false") || attributes.is("action", "delete"),
                   attributes.location()};
    }

    void add_child(std::string_view name, XmlAttributes attributes) {
        if (name == "tag") {
            object_.tags.emplace_back(attributes["k"], attributes["v"]);
        } else if (name == "nd" && object_.type == osmium::item_type::way) {
            if (attributes.is("ref", ""))
                throw Error{"in {}, way {} lacks the ids of its nodes; ask Overpass for `out body`", name_,
                            object_.id};
            object_.nodes.emplace_back(attributes.id("ref"), attributes.location());
        } else if (const auto type = item_type_named(attributes["type"]);
                   name == "member" && type != osmium::item_type::undefined) {
            object_.members.push_back({type, attributes.id("ref"), attributes["role"]});
        }
    }

    void on_text(const char* text, int size) {
        constexpr std::size_t max_remark = 1000;
        if (is_in_remark_ && remark_.size() < max_remark) remark_.append(text, size);
    }

    /// Overpass ends a file with a remark when it gives up, and the file then lacks objects.
    void on_end(const char* /*element*/) {
        if (depth_-- != 2 || !std::exchange(is_in_remark_, false)) return;
        if (remark_.find("error") != std::string::npos)
            throw Error{"{} is not whole, by its own account: {}", name_,
                        text::escape_controls(text::trimmed(remark_))};
        remark_.clear();
    }

    // NOLINTNEXTLINE(readability-convert-member-functions-to-static): `handle` calls it as a member.
    void on_entity(const char*, int, const char*, int, const char*, const char*, const char*, const char*) {
        throw std::runtime_error{"it declares XML entities"};
    }

    std::string name_;
    std::unique_ptr<ByteStream> bytes_;
    osmium::osm_entity_bits::type wanted_;
    std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> expat_{XML_ParserCreate(nullptr),
                                                                        &XML_ParserFree};
    std::vector<char> chunk_ = std::vector<char>(1 << 18);
    osmium::memory::Buffer buffer_;
    XmlObject object_;
    std::string remark_;
    std::string latest_time_;
    std::exception_ptr failure_;
    std::size_t depth_ = 0;
    bool is_in_object_ = false;
    bool is_in_remark_ = false;
    bool has_ended_ = false;
};

XmlReader::XmlReader(const std::filesystem::path& path, osmium::osm_entity_bits::type wanted)
    : parser_{std::make_unique<Parser>(path, wanted)} {}
XmlReader::~XmlReader() = default;

osmium::memory::Buffer XmlReader::read() { return parser_->read(); }
std::uint64_t XmlReader::offset() const { return parser_->offset(); }
const std::string& XmlReader::latest_time() const { return parser_->latest_time(); }

}  // namespace sidestep
