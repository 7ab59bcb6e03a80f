public class Item { private long id; private String name;
    public long getId() { return id; }
    public void setId(long v) { id = v; }
    public String getName() { return name; }
    public void setName(String v) { name = v; }
}
