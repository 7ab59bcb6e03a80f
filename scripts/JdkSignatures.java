import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;
import java.util.regex.Pattern;
import java.util.stream.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.*;

/**
 * Prints the table of the running JDK's public classes, with their members and exceptions.
 * docs/jdk.md gives the command and the format. The JDK must have its lib/src.zip, since the
 * unchecked exceptions of a method are only in its documentation.
 */
public class JdkSignatures {
    static final List<String> MODULES = List.of(
        "java.base", "java.logging", "java.net.http", "java.prefs", "java.sql", "java.xml");
    static final List<String> LEFT_OUT = List.of(
        "java.lang.classfile", "java.lang.constant", "java.lang.foreign", "java.lang.runtime");
    static final Pattern THROWS = Pattern.compile("@(?:throws|exception)\\s+(?:\\w+\\.)*(\\w+)");
    static final Pattern QUALIFIED = Pattern.compile("(?:[a-z]\\w*\\.)+[A-Z]\\w*(?:\\.\\w+)*");
    static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

    final Elements elements;
    final Types types;
    final Path sources;
    final Map<String, TypeElement> classes = new TreeMap<>();
    final Map<String, List<String>> bySimpleName = new HashMap<>();
    final Set<Path> parsed = new HashSet<>();
    /** The simple names of the documented exceptions, by keys such as "java.util.List.get(int)". */
    final Map<String, List<String>> documented = new HashMap<>();

    public static void main(String[] arguments) throws IOException {
        Path archive = Path.of(System.getProperty("java.home"), "lib", "src.zip");
        try (FileSystem sources = FileSystems.newFileSystem(archive)) {
            new JdkSignatures(sources.getPath("/")).print();
        }
    }

    JdkSignatures(Path sources) {
        JavacTask task = (JavacTask) COMPILER.getTask(null, null, null, null, null, null);
        this.elements = task.getElements();
        this.types = task.getTypes();
        this.sources = sources;
        elements.getTypeElement("java.lang.Object"); // Makes the compiler load the modules.
        for (String module : MODULES) {
            var directives = elements.getModuleElement(module).getDirectives();
            for (var export : ElementFilter.exportsIn(directives)) {
                String name = export.getPackage().toString();
                if (export.getTargetModules() == null && LEFT_OUT.stream().noneMatch(name::startsWith))
                    collect(export.getPackage());
            }
        }
    }

    void collect(Element parent) {
        for (TypeElement type : ElementFilter.typesIn(parent.getEnclosedElements())) {
            if (!isVisible(type)) continue;
            String name = type.toString();
            classes.put(name, type);
            bySimpleName.computeIfAbsent(withoutPackage(name), key -> new ArrayList<>()).add(name);
            collect(type);
        }
    }

    void print() throws IOException {
        System.out.printf("# Generated from JDK %d by scripts/JdkSignatures.java. Do not edit.\n",
            Runtime.version().feature());
        for (TypeElement type : classes.values()) {
            System.out.print("\"" + type + "\" = '''\n" + shortened(header(type)) + "\n");
            for (String line : members(type)) System.out.print(shortened(line) + "\n");
            System.out.print("'''\n");
        }
    }

    String header(TypeElement type) {
        String kind = type.getKind() == ElementKind.ENUM ? "enum"
            : type.getKind().isInterface() ? "interface"
            : type.getModifiers().contains(Modifier.FINAL) ? "final class" : "class";
        String supertypes = supertypes(type.asType()).map(Object::toString).distinct()
            .collect(Collectors.joining(", "));
        String variables = variables(type);
        return kind + (variables.isEmpty() ? "" : " " + variables)
            + (supertypes.isEmpty() ? "" : " : " + supertypes);
    }

    /** A supertype that is not in the table is replaced by its own. */
    Stream<TypeMirror> supertypes(TypeMirror type) {
        return types.directSupertypes(type).stream()
            .flatMap(each -> isListed(each) ? Stream.of(each) : supertypes(each));
    }

    /** Its own, and those that it inherits from a superclass that is not public. */
    Collection<String> members(TypeElement type) throws IOException {
        Map<String, String> lines = new LinkedHashMap<>();
        Element functional = functionalMethod(type);
        for (TypeElement owner = type; owner != null; owner = hiddenSuperclass(owner)) {
            for (Element member : owner.getEnclosedElements()) {
                if (!isVisible(member)) continue;
                if (member instanceof ExecutableElement method) {
                    if (owner == type || method.getKind() == ElementKind.METHOD)
                        lines.putIfAbsent(key(method), method(type, method, method == functional));
                } else if (member instanceof VariableElement field) {
                    lines.putIfAbsent(field.toString(), modifiers(field) + field.asType() + " " + field);
                }
            }
        }
        return lines.values();
    }

    TypeElement hiddenSuperclass(TypeElement type) {
        TypeMirror above = type.getSuperclass();
        return above.getKind() == TypeKind.NONE || isListed(above) ? null : (TypeElement) types.asElement(above);
    }

    Element functionalMethod(TypeElement type) {
        if (type.getKind() != ElementKind.INTERFACE || !elements.isFunctionalInterface(type)) return null;
        return ElementFilter.methodsIn(type.getEnclosedElements()).stream()
            .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT))
            .filter(method -> !Set.of("equals(Object)", "hashCode()", "toString()").contains(key(method)))
            .findFirst().orElse(null);
    }

    String method(TypeElement type, ExecutableElement method, boolean functional) throws IOException {
        var seen = (ExecutableType) types.asMemberOf((DeclaredType) type.asType(), method);
        String parameters = seen.getParameterTypes().stream().map(Object::toString)
            .collect(Collectors.joining(", ")).replace("...", "[]");
        if (method.isVarArgs()) parameters = parameters.replaceFirst("\\[]$", "...");
        String name = method.getKind() == ElementKind.CONSTRUCTOR ? "new"
            : seen.getReturnType() + " " + method.getSimpleName();
        String variables = variables(method), thrown = String.join(", ", thrown(method));
        return (functional ? "functional " : modifiers(method)) + (variables.isEmpty() ? "" : variables + " ")
            + name + "(" + parameters + ")" + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    /** The declared exceptions, and the unchecked ones that are documented. */
    Set<String> thrown(ExecutableElement method) throws IOException {
        Set<String> names = new LinkedHashSet<>();
        method.getThrownTypes().stream().filter(this::isListed).forEach(each -> names.add(each.toString()));
        parse(elements.getOutermostTypeElement(method));
        TypeMirror unchecked = classes.get("java.lang.RuntimeException").asType();
        for (String simple : documented.getOrDefault(method.getEnclosingElement() + "." + key(method), List.of()))
            for (String name : bySimpleName.getOrDefault(simple, List.of()))
                if (types.isSubtype(classes.get(name).asType(), unchecked)) names.add(name);
        return names;
    }

    void parse(TypeElement top) throws IOException {
        Path path = sources.resolve(elements.getModuleOf(top) + "/" + top.toString().replace('.', '/') + ".java");
        if (!parsed.add(path) || !Files.exists(path)) return;
        var file = SimpleJavaFileObject.forSource(java.net.URI.create("string:///Source.java"), Files.readString(path));
        JavacTask task = (JavacTask) COMPILER.getTask(null, null, problem -> {}, null, null, List.of(file));
        Trees trees = Trees.instance(task);
        new TreePathScanner<Void, String>() {
            @Override public Void visitClass(ClassTree tree, String outer) {
                return super.visitClass(tree, outer + "." + tree.getSimpleName());
            }

            @Override public Void visitMethod(MethodTree tree, String owner) {
                String comment = Objects.toString(trees.getDocComment(getCurrentPath()), "");
                documented.put(owner + "." + key(tree.getName(), tree.getParameters().stream().map(VariableTree::getType)),
                    THROWS.matcher(comment).results().map(found -> found.group(1)).toList());
                return null;
            }
        }.scan(new TreePath(task.parse().iterator().next()), elements.getPackageOf(top).toString());
    }

    static String key(ExecutableElement method) {
        return key(method.getSimpleName(), method.getParameters().stream().map(Element::asType));
    }

    /** The same for a method in the source and in a class file: "put(K,V)", "of(E[])". */
    static String key(Name name, Stream<?> parameters) {
        return parameters.map(each -> each.toString().replace("...", "[]").replaceAll("<.*>|\\w+\\.", ""))
            .collect(Collectors.joining(",", name + "(", ")"));
    }

    static String modifiers(Element member) {
        return Stream.of(Modifier.PROTECTED, Modifier.STATIC, Modifier.ABSTRACT, Modifier.FINAL)
            .filter(member.getModifiers()::contains).map(each -> each + " ").collect(Collectors.joining());
    }

    static String variables(Parameterizable generic) {
        if (generic.getTypeParameters().isEmpty()) return "";
        return generic.getTypeParameters().stream().map(variable -> {
            String bounds = variable.getBounds().stream().map(Object::toString).collect(Collectors.joining(" & "));
            return bounds.equals("java.lang.Object") ? variable.toString() : variable + " extends " + bounds;
        }).collect(Collectors.joining(", ", "<", ">"));
    }

    /** A class goes without its package if no other has the same name. */
    String shortened(String line) {
        return QUALIFIED.matcher(line).replaceAll(found -> {
            String simple = withoutPackage(found.group());
            return List.of(found.group()).equals(bySimpleName.get(simple)) ? simple : found.group();
        });
    }

    static String withoutPackage(String name) {
        return name.replaceFirst("^([a-z]\\w*\\.)+", "");
    }

    boolean isListed(TypeMirror type) {
        return classes.containsKey(String.valueOf(types.asElement(type)));
    }

    static boolean isVisible(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC) || element.getModifiers().contains(Modifier.PROTECTED);
    }
}
