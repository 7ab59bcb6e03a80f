package weblog;

/** One line of an access log: method, path, status, bytes sent and milliseconds taken. */
record Request(String method, String path, int status, long bytes, int millis) {

    static Request parse(String line) {
        String[] fields = line.split(" ");
        if (fields.length != 5) {
            throw new IllegalArgumentException("expected five fields: " + line);
        }
        int status = Integer.parseInt(fields[2]);
        long bytes = Long.parseLong(fields[3]);
        int millis = Integer.parseInt(fields[4]);
        return new Request(fields[0], fields[1], status, bytes, millis);
    }
}
