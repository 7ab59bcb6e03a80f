import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.tools.*;

/** Prints which method of the given files javac takes each call to mean: file, end, signature. */
public class Resolutions {
  public static void main(String[] paths) throws Exception {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    var sources = compiler.getStandardFileManager(null, null, null).getJavaFileObjects(paths);
    var problems = new DiagnosticCollector<JavaFileObject>();
    JavacTask task = (JavacTask) compiler.getTask(null, null, problems, null, null, sources);
    var units = task.parse();
    task.analyze();
    for (var problem : problems.getDiagnostics())
      if (problem.getKind() == Diagnostic.Kind.ERROR) throw new AssertionError(problem);
    Trees trees = Trees.instance(task);
    for (CompilationUnitTree unit : units) {
      new TreePathScanner<Void, Void>() {
        @Override
        public Void scan(Tree tree, Void nothing) {
          boolean calls = tree instanceof MethodInvocationTree
              || tree instanceof MemberReferenceTree
              || tree instanceof NewClassTree made && made.getClassBody() == null;
          if (calls) print(tree);
          return super.scan(tree, nothing);
        }

        void print(Tree call) {
          long end = trees.getSourcePositions().getEndPosition(unit, call);
          if (end < 0
              || !(trees.getElement(new TreePath(getCurrentPath(), call))
                  instanceof ExecutableElement method)
              || trees.getTree(method) == null
              || trees.getSourcePositions().getEndPosition(unit, trees.getTree(method)) < 0) return;
          String parameters = method.getParameters().stream()
              .map(each -> task.getTypes().erasure(each.asType()).toString())
              .map(name -> name.replace("...", "[]").replaceAll(".*\\.", ""))
              .collect(Collectors.joining(","));
          String file = unit.getSourceFile().getName();
          System.out.println(file + "\t" + end + "\t" + method.getSimpleName() + "\t" + parameters);
        }
      }.scan(unit, null);
    }
  }
}
