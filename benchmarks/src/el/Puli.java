// Enumerates justifications with ELK and PULi: java -cp robot.jar Puli.java ONTOLOGY QUERIES SECONDS
// For each query it prints the count and whether that is complete, then the seconds for all queries.

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.liveontologies.puli.Inference;
import org.liveontologies.puli.pinpointing.InterruptMonitor;
import org.liveontologies.puli.pinpointing.ResolutionJustificationComputation;
import org.semanticweb.elk.owlapi.ElkReasoner;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.elk.owlapi.proofs.OwlInternalJustifier;
import org.semanticweb.elk.owlapi.proofs.OwlInternalProof;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.IRI;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLDataFactory;
import org.semanticweb.owlapi.model.OWLOntologyManager;
import org.semanticweb.owlapi.reasoner.InferenceType;

public class Puli {
    public static void main(String[] arguments) throws Exception {
        OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
        OWLDataFactory factory = manager.getOWLDataFactory();
        ElkReasoner reasoner = new ElkReasonerFactory()
                .createReasoner(manager.loadOntologyFromOntologyDocument(new File(arguments[0])));
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        long limit = (long) (Double.parseDouble(arguments[2]) * 1e9);

        long start = System.nanoTime();
        for (String line : Files.readAllLines(Path.of(arguments[1]))) {
            if (line.isEmpty() || line.startsWith("#")) {
                continue;
            }
            String[] columns = line.split("\t");
            OWLAxiom query = factory.getOWLSubClassOfAxiom(
                    factory.getOWLClass(IRI.create(columns[0])), factory.getOWLClass(IRI.create(columns[1])));
            long deadline = System.nanoTime() + limit;
            InterruptMonitor monitor = () -> System.nanoTime() > deadline;
            OwlInternalProof proof = new OwlInternalProof(reasoner.getInternalReasoner(), query);
            long[] count = {0};
            ResolutionJustificationComputation.<Object, Inference<Object>, OWLAxiom>getFactory()
                    .create(proof, new OwlInternalJustifier(), monitor,
                            ResolutionJustificationComputation.SelectionType.THRESHOLD)
                    .newEnumerator(proof.getGoal())
                    .enumerate(justification -> count[0]++);
            System.out.println("query\t" + count[0] + "\t" + !monitor.isInterrupted());
        }
        System.out.println("seconds\t" + (System.nanoTime() - start) / 1e9);
        System.exit(0);
    }
}
