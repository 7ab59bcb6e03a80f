package weblog;

import java.util.Map;
import java.util.TreeMap;

/** Running totals over the requests of one log. */
final class Traffic {
    private final Map<String, Integer> hits = new TreeMap<>();
    private int requests;
    private int failures;
    private long bytes;
    private int slowestMillis;
    private String slowestPath = "";

    void add(Request request) {
        if (request.path().equals("/health")) {
            return;
        }
        requests++;
        bytes += request.bytes();
        hits.merge(request.path(), 1, Integer::sum);
        if (request.status() >= 500) {
            failures++;
        }
        if (request.millis() > slowestMillis) {
            slowestMillis = request.millis();
            slowestPath = request.path();
        }
    }

    double failureRate() {
        return requests == 0 ? 0 : 100.0 * failures / requests;
    }

    long kilobytes() {
        return bytes / 1024;
    }

    String slowest() {
        return slowestPath + " (" + slowestMillis + " ms)";
    }

    Map<String, Integer> hits() {
        return hits;
    }
}
