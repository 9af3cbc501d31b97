#include <doctest/doctest.h>
#include <libdeflate.h>

#include "tests/http/rig.hpp"

using namespace sidestep;

namespace {

/// `/N/SIZE/END` answers with N pieces of that many bytes. The last one ends the reply, unless END is
/// `throw`, or `hang` to wait for the deadline. `/small` is not streamed.
class PieceBackend final : public Backend {
public:
    static std::string piece(std::size_t number, std::size_t size) {
        return std::string(size, static_cast<char>('a' + number % 26));
    }

    void answer(const Call& call, Reply& reply) const override {
        reply.service = "pieces";
        reply.body = "small";
        if (call.target == "/small") return;
        reply.body.clear();
        reply.rest = std::make_shared<Pieces>(*this, call.target);
        reply.rest->write_piece(reply.body, call.deadline);
    }
    bool is_heavy(const Call&) const override { return true; }

    mutable std::atomic<std::size_t> pieces_begun = 0;

private:
    struct Pieces final : ReplyStream {
        Pieces(const PieceBackend& owner, std::string_view target) : backend{owner} {
            char slash = 0;
            std::istringstream{std::string{target}} >> slash >> count >> slash >> size >> slash >> ending;
        }
        bool write_piece(std::string& out, const Deadline& deadline) override {
            ++backend.pieces_begun;
            out += piece(done++, size);
            if (done < count) return true;
            if (ending == "throw") throw std::runtime_error{"a late fault"};
            for (; ending == "hang"; std::this_thread::sleep_for(std::chrono::milliseconds{1}))
                deadline.check();
            return false;
        }
        std::size_t expected_size() const override { return count * size; }
        std::size_t held_bytes() const override { return 50'000'000; }

        const PieceBackend& backend;
        std::size_t count = 0;
        std::size_t size = 0;
        std::size_t done = 0;
        std::string ending;
    };
};

struct PieceRig : Rig {
    explicit PieceRig(const ServerOptions& options = {}) : Rig{options} { server->serve(pieces); }

    bool counts_status(int status) const {
        return metric_becomes(
            R"(sidestep_requests_total{service="pieces",status=")" + std::to_string(status) + "\"}", 1);
    }

    std::shared_ptr<PieceBackend> pieces = std::make_shared<PieceBackend>();
};

std::string all_pieces(std::size_t count, std::size_t size) {
    std::string text;
    for (std::size_t number = 0; number < count; ++number) text += PieceBackend::piece(number, size);
    return text;
}

}  // namespace

TEST_CASE("a streamed reply arrives in chunks, and is counted and logged once") {
    PieceRig rig{{.log_requests = true}};
    {
        HttpClient client = rig.connect();
        HttpResponse response = client.get("/7/3000000/end");
        CHECK(response.headers["transfer-encoding"] == "chunked");
        CHECK(!response.headers.contains("content-length"));
        CHECK((response.body == all_pieces(7, 3'000'000)));
        CHECK(rig.counts_status(200));
        CHECK(client.metric(R"(sidestep_reply_bytes_total{service="pieces"})") == 21'000'000);
        CHECK(client.metric("sidestep_buffered_bytes") == 0);
    }
    CHECK(rig.final_log().find("bytes=21000000") != std::string::npos);
}

TEST_CASE("requests are pipelined behind streamed replies, even by a client that has finished sending") {
    const PieceRig rig;
    HttpClient client = rig.connect();
    client.send(
        "GET /9/500000/end HTTP/1.1\r\nHost: h\r\n\r\nHEAD /900/10/end HTTP/1.1\r\nHost: h\r\n\r\nGET "
        "/3/0/end HTTP/1.1\r\nHost: h\r\n\r\n"
        "GET /small HTTP/1.1\r\nHost: h\r\n\r\n");
    client.finish_sending();
    CHECK((client.receive().body == all_pieces(9, 500'000)));
    CHECK(client.receive(false).headers["transfer-encoding"] == "chunked");
    CHECK(client.receive().status == 200);
    CHECK(client.receive().headers["content-length"] == "5");
    CHECK(rig.pieces->pieces_begun == 9 + 1 + 3);
}

TEST_CASE("a streamed reply to HTTP/1.0 ends with the connection") {
    const PieceRig rig;
    HttpClient client = rig.connect();
    client.send("GET /5/900000/end HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
    HttpResponse response = client.receive();
    CHECK(response.headers["connection"] == "close");
    CHECK(!response.headers.contains("transfer-encoding"));
    CHECK((response.body == all_pieces(5, 900'000)));

    HttpClient unlucky = rig.connect();
    unlucky.send("GET /5/900000/throw HTTP/1.0\r\n\r\n");
    CHECK(unlucky.receive().status == 0);
}

TEST_CASE("a streamed reply is compressed into one gzip member") {
    const PieceRig rig;
    HttpClient client = rig.connect();
    CHECK(client.get("/2/5/end", "Accept-Encoding: gzip\r\n").body == "aaaaabbbbb");
    for (int round = 0; round < 2; ++round) {
        HttpResponse response = client.get("/4/200000/end", "Accept-Encoding: gzip\r\n");
        CHECK(response.headers["content-encoding"] == "gzip");
        std::string text(800'000, '\0');
        libdeflate_decompressor* decompressor = libdeflate_alloc_decompressor();
        CHECK(libdeflate_gzip_decompress(decompressor, response.body.data(), response.body.size(),
                                         text.data(), text.size(), nullptr) == LIBDEFLATE_SUCCESS);
        libdeflate_free_decompressor(decompressor);
        CHECK((text == all_pieces(4, 200'000)));
    }
}

TEST_CASE("a client that does not read holds no worker, and nothing is worked out far ahead of it") {
    const PieceRig rig{{.workers = 1}};
    {
        HttpClient deaf = rig.connect();
        deaf.send_get("/100000/1000000/end");
        CHECK(rig.metric_becomes("sidestep_buffered_bytes", 51'000'000));
        CHECK(rig.connect().get("/small").body == "small");
    }
    CHECK(rig.counts_status(499));
    CHECK(rig.metric_becomes("sidestep_buffered_bytes", 0));
    CHECK(rig.pieces->pieces_begun < 100);
}

TEST_CASE("a client that does not take a streamed reply is dropped") {
    const PieceRig rig{{.client_timeout = Seconds{0.2}}};
    HttpClient deaf = rig.connect();
    deaf.send_get("/100000/1000000/end");
    CHECK(rig.counts_status(499));
    CHECK(deaf.receive().status == 0);
}

TEST_CASE("work on a later piece stops when the client leaves") {
    const PieceRig rig{{.request_timeout = Seconds{600}}};
    {
        HttpClient client = rig.connect();
        client.send_get("/3/10/hang");
        CHECK(eventually([&] { return rig.pieces->pieces_begun == 3; }));
    }
    CHECK(rig.counts_status(499));
}

TEST_CASE("a failure after the first piece cuts the reply short") {
    PieceRig rig{{.request_timeout = Seconds{0.5}}};
    CHECK(rig.connect().get("/3/10/hang").status != 200);
    CHECK(rig.counts_status(503));
    CHECK(rig.connect().get("/3/10/throw").status == 0);
    CHECK(rig.counts_status(500));
    CHECK(rig.connect().get("/1/10/throw").says("a late fault"));
    CHECK(rig.final_log().find("a late fault") != std::string::npos);
}

TEST_CASE("a streamed reply keeps its backend across a reload") {
    PieceRig rig;
    HttpClient client = rig.connect();
    client.send_get("/60/1000000/end");
    CHECK(rig.metric_becomes("sidestep_buffered_bytes", 51'000'000));
    const std::weak_ptr<PieceBackend> old = std::exchange(rig.pieces, nullptr);
    rig.server->serve(rig.backend);
    CHECK(!old.expired());
    CHECK(client.receive().body.size() == 60'000'000);
    CHECK(eventually([&] { return old.expired(); }));
}
