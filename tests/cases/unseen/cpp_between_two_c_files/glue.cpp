extern "C" int next_id(int);
extern "C" int cpp_next(int stride) { return next_id(stride); }
