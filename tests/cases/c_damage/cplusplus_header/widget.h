namespace ui {
template <typename T> class Widget : public Base<T> {
public:
  Widget() : size_(0) {}
  int main() const { return size_; } //= out
};
}
inline int ui::area(const Widget<int> &w) { return w.size(); } //= out
