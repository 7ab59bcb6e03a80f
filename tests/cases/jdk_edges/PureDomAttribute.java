import java.util.*;

public class PureDomAttribute {
    public static void main(String[] args) throws Exception {
        org.w3c.dom.Document page = javax.xml.parsers.DocumentBuilderFactory.newInstance().newDocumentBuilder().newDocument();
        org.w3c.dom.Element root = page.createElement("a");
        page.appendChild(root);
        root.setAttribute("k", "v"); //= in
        String seen = page.getDocumentElement().getAttribute("k");
        List<String> other = new ArrayList<>();
        other.add("unrelated"); //= out
        System.out.println(seen); //= slice`seen`
    }
}
