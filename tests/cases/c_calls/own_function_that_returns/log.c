void err(int code, const char *message) {}
