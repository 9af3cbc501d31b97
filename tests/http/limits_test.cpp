#include <doctest/doctest.h>

#include "tests/http/rig.hpp"

using namespace sidestep;

TEST_CASE("a request that is too large is refused with the flag to raise") {
    const Rig rig{{.max_header_size = 1000, .max_body_size = 2000}};
    const auto answer_to = [&](const std::string& request) {
        HttpClient client = rig.connect();
        client.send(request);
        return client.receive();
    };
    const auto with_target_of = [](std::size_t size) {
        return "GET /" + std::string(size, 'a') + " HTTP/1.1\r\nHost: h\r\n\r\n";
    };
    const std::size_t longest = 1000 - with_target_of(0).size();
    CHECK(answer_to(with_target_of(longest)).status == 200);
    CHECK(answer_to(with_target_of(longest + 1)).says("--max-header-size"));
    CHECK(answer_to(with_target_of(3'000'000)).status == 414);

    std::string many_headers = "GET / HTTP/1.1\r\nHost: h\r\n";
    while (many_headers.size() < 5000) many_headers += "A: b\r\n";
    CHECK(answer_to(many_headers).status == 431);

    CHECK(answer_to("POST /p HTTP/1.1\r\nHost: h\r\nContent-Length: 2000\r\n\r\n" + std::string(2000, 'a'))
              .status == 200);
    CHECK(answer_to("POST /p HTTP/1.1\r\nHost: h\r\nContent-Length: 2001\r\nExpect: 100-continue\r\n\r\n")
              .status == 413);
    const std::string chunked = "POST /p HTTP/1.1\r\nHost: h\r\nTransfer-Encoding: chunked\r\n\r\n";
    CHECK(answer_to(chunked + "7d1\r\n" + std::string(2001, 'a')).says("--max-body-size"));
    CHECK(answer_to(chunked + "1;" + std::string(5000, 'a')).status == 431);
    CHECK(answer_to("POST /p HTTP/1.1\r\nHost: h\r\nContent-Encoding: gzip\r\n\r\n").status == 415);
}

TEST_CASE("a client that drips its request is cut off") {
    const Rig rig{{.client_timeout = Seconds{0.2}}};
    HttpClient slow = rig.connect();
    slow.send("GET /");
    HttpClient observer = rig.connect();
    CHECK(eventually([&] {
        slow.send("a");
        return observer.metric(R"(sidestep_errors_total{service="other",code="Timeout"})") == 1;
    }));
    CHECK(slow.receive().status == 408);
}

TEST_CASE("an idle connection is closed") {
    const Rig rig{{.idle_timeout = Seconds{0.1}}};
    CHECK(rig.connect().is_closed());
}

TEST_CASE("a client that does not take its reply is dropped") {
    const Rig rig{{.client_timeout = Seconds{0.2}}};
    HttpClient deaf = rig.connect();
    deaf.send_get("/bytes/60000000");
    CHECK(rig.metric_becomes(R"(sidestep_requests_total{service="echo",status="200"})", 1));
    CHECK(rig.metric_becomes("sidestep_connections", 1));
    CHECK(deaf.receive().status == 0);
}

TEST_CASE("memory for large requests and replies is bounded, and small ones go on") {
    const Rig rig{{.max_buffered_size = 1'000'000}};
    HttpClient client = rig.connect();
    {
        const HttpClient deaf = rig.connect();
        deaf.send_get("/bytes/60000000");
        REQUIRE(rig.metric_becomes("sidestep_buffered_bytes", 60'000'000));
        CHECK(client.get("/heavy").says("--max-buffered-size"));
        CHECK(rig.connect().get("/" + std::string(500'000, 'a')).status == 503);
        CHECK(client.get("/small").status == 200);
    }
    REQUIRE(rig.metric_becomes("sidestep_buffered_bytes", 0));
    rig.backend->is_open = true;
    CHECK(client.get("/heavy").status == 200);
}

TEST_CASE("a connection past the limit is told to come back") {
    const Rig rig{{.max_connections = 1}};
    {
        HttpClient first = rig.connect();
        CHECK(first.get("/a").status == 200);
        HttpResponse refusal = rig.connect().get("/a");
        CHECK(refusal.status == 503);
        CHECK(refusal.headers["retry-after"] == "1");
        CHECK(first.get("/a").status == 200);
    }
    CHECK(eventually([&] { return rig.connect().get("/a").status == 200; }));
}

TEST_CASE("heavy requests queue up to a limit, and hold up no small one") {
    const Rig rig{{.threads = 1, .workers = 1, .max_queue = 1}};
    HttpClient running = rig.connect();
    HttpClient waiting = rig.connect();
    HttpClient other = rig.connect();
    running.send_get("/heavy");
    REQUIRE(rig.reaches_gate(1));
    waiting.send_get("/heavy");
    REQUIRE(rig.metric_becomes("sidestep_heavy_requests_waiting", 1));

    HttpResponse refusal = other.get("/heavy");
    CHECK(refusal.status == 503);
    CHECK(refusal.says("Overloaded"));
    CHECK(refusal.headers["retry-after"] == "1");
    CHECK(other.get("/health").status == 200);
    rig.backend->is_open = true;
    CHECK(running.receive().status == 200);
    CHECK(waiting.receive().status == 200);
}

TEST_CASE("slow requests hold up no quick one that also needs a worker") {
    const Rig rig{{.threads = 1, .workers = 1}};
    std::array slow{rig.connect(), rig.connect(), rig.connect()};
    for (const HttpClient& client : slow) client.send_get("/heavy");
    REQUIRE(rig.metric_becomes("sidestep_heavy_requests_waiting", 2));
    CHECK(rig.connect().get("/heavy-but-quick").body == "/heavy-but-quick");
    rig.backend->is_open = true;
    for (HttpClient& client : slow) CHECK(client.receive().body == "/heavy");
}

TEST_CASE("a request that only looked small moves to a worker") {
    const Rig rig{{.threads = 1}};
    HttpClient sly = rig.connect();
    sly.send_get("/sly");
    CHECK(rig.metric_becomes("sidestep_heavy_requests_running", 1));
    CHECK(rig.connect().get("/small").status == 200);
    rig.backend->is_open = true;
    CHECK(sly.receive().body == "/sly");
}

TEST_CASE("a request that takes too long is stopped") {
    const Rig rig{{.request_timeout = Seconds{0.1}}};
    HttpClient client = rig.connect();
    const HttpResponse response = client.get("/heavy");
    CHECK(response.status == 503);
    CHECK(response.says("--request-timeout"));
    CHECK(client.get("/health").status == 200);
}

TEST_CASE("work stops when its client has gone") {
    const Rig rig{{.request_timeout = Seconds{1000}}};
    {
        const HttpClient client = rig.connect();
        client.send_get("/heavy");
        REQUIRE(rig.reaches_gate(1));
    }
    CHECK(eventually([&] { return rig.backend->interrupted == 1; }));
    CHECK(rig.metric_becomes(R"(sidestep_requests_total{service="other",status="499"})", 1));
}

TEST_CASE("a client that has only finished sending still gets its reply") {
    const Rig rig;
    HttpClient client = rig.connect();
    client.send_get("/heavy");
    client.finish_sending();
    REQUIRE(rig.reaches_gate(1));
    CHECK(rig.connect().get("/small").status == 200);
    rig.backend->is_open = true;
    CHECK(client.receive().body == "/heavy");
    CHECK(client.is_closed());
}
