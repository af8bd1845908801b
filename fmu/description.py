"""modelDescription.xml for FMI 1.0, 2.0 and 3.0."""

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from basesimp.version import VERSION
from basesimp.year import HOUR, YEAR

from .structure import States, structure_of
from .text import printable
from .variables import UNITS, Variable

# At this, a host's solver keeps a year's loss within 0.1 %.
_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Description:
    """What an FMU's `modelDescription.xml` says.

    `sources` are the C files of a native FMU. A Python FMU has none. An FMU with `states` offers
    Model Exchange.
    """

    identifier: str
    name: str
    guid: str
    engine: str
    variables: Sequence[Variable]
    fmi: int = 2
    sources: Sequence[str] = ()
    has_cosimulation: bool = True
    states: States | None = None

    def xml(self) -> bytes:
        root = Element(
            "fmiModelDescription",
            _text(
                fmiVersion=f"{self.fmi}.0",
                modelName=self.name or self.identifier,
                description=f"Heat loss from a foundation, by the {self.engine} engine",
                generationTool=f"basesimp {VERSION}",
                variableNamingConvention="flat",
                **{"instantiationToken" if self.fmi == 3 else "guid": self.guid},
            ),
        )
        if self.fmi == 1:
            self._fill_fmi1(root)
        else:
            self._fill(root)
        return _serialised(root)

    def build_xml(self) -> bytes:
        """Write the build description, the file in which FMI 3.0 lists the sources."""
        root = Element("fmiBuildDescription", fmiVersion="3.0")
        build = _add(root, "BuildConfiguration", modelIdentifier=self.identifier)
        files = _add(build, "SourceFileSet", language="C99")
        for name in self.sources:
            _add(files, "SourceFile", name=name)
        return _serialised(root)

    def _fill_fmi1(self, root: Element) -> None:
        root.attrib |= _text(
            modelIdentifier=self.identifier, numberOfContinuousStates=0, numberOfEventIndicators=0
        )
        _add(root, "DefaultExperiment", startTime=0, stopTime=YEAR)
        listed = _add(root, "ModelVariables")
        for v in self.variables:
            is_parameter = v.causality == "parameter"
            scalar = _add(
                listed,
                "ScalarVariable",
                name=v.name,
                valueReference=v.reference,
                description=v.description,
                variability="parameter" if is_parameter else "continuous",
                causality="internal" if is_parameter else v.causality,
            )
            _add(scalar, "Real", **_value_attributes(v))
            if v.causality == "output":
                dependency = _add(scalar, "DirectDependency")
                for name in v.feedthrough:
                    _add(dependency, "Name").text = name
        _add(
            _add(_add(root, "Implementation"), "CoSimulation_StandAlone"),
            "Capabilities",
            canHandleVariableCommunicationStepSize="true",
            canNotUseMemoryManagementFunctions="true",
        )

    def _fill(self, root: Element) -> None:
        if self.states:
            if self.fmi == 2:
                root.set("numberOfEventIndicators", "0")
            self._add_interface(root, "ModelExchange")
        if self.has_cosimulation:
            self._add_interface(root, "CoSimulation", canHandleVariableCommunicationStepSize="true")
        units = _add(root, "UnitDefinitions")
        for name, exponents in UNITS.items():
            _add(_add(units, "Unit", name=name), "BaseUnit", **exponents)
        categories = _add(root, "LogCategories")
        events = ["logEvents"] if self.sources else []
        for name in (*events, "logStatusWarning", "logStatusError"):
            _add(categories, "Category", name=name)
        tolerance = _TOLERANCE if self.states else None
        _add(
            root,
            "DefaultExperiment",
            startTime=0,
            stopTime=YEAR,
            tolerance=tolerance,
            stepSize=HOUR,
        )
        listed = list(self.variables)
        if self.states:
            listed += [*self.states.values, *self.states.derivatives]
        # FMI 3.0 points at a variable by its value reference, and FMI 2.0 by its place.
        numbers = {v.name: v.reference if self.fmi == 3 else n for n, v in enumerate(listed, 1)}
        self._add_variables(_add(root, "ModelVariables"), listed, numbers)
        self._add_structure(_add(root, "ModelStructure"), numbers)

    def _add_interface(self, root: Element, tag: str, **more: str) -> None:
        state, plural = ("FMUstate", "") if self.fmi == 2 else ("FMUState", "s")
        more |= {f"canGetAndSet{state}": "true", f"canSerialize{state}": "true"}
        if self.sources:
            more[f"providesDirectionalDerivative{plural}"] = "true"
        if self.fmi == 2:
            more["canNotUseMemoryManagementFunctions"] = "true"
        interface = _add(
            root, tag, modelIdentifier=self.identifier, needsExecutionTool="false", **more
        )
        if self.fmi == 2 and self.sources:
            files = _add(interface, "SourceFiles")
            for name in self.sources:
                _add(files, "File", name=name)

    def _add_variables(
        self, parent: Element, listed: Sequence[Variable], numbers: dict[str, int]
    ) -> None:
        further: dict[str, dict[str, object]] = {}
        states = self.states or States([], [], [], {})
        for value, derivative, nominal in zip(
            states.values, states.derivatives, states.nominals, strict=True
        ):
            further[value.name] = {"nominal": nominal}
            further[derivative.name] = {"derivative": numbers[value.name]}
        for v in listed:
            common = {
                "name": v.name,
                "valueReference": v.reference,
                "description": v.description,
                "causality": v.causality,
                "variability": "fixed" if v.causality == "parameter" else "continuous",
                "initial": "calculated" if v.causality == "local" else None,
            }
            values = _value_attributes(v) | further.get(v.name, {})
            if self.fmi == 3:
                _add(parent, "Float64", **common, **values)
            else:
                _add(
                    _add(parent, "ScalarVariable", **common),
                    "Real" if v.unit else "String",
                    **values,
                )

    def _add_structure(self, structure: Element, numbers: dict[str, int]) -> None:
        for tag, unknowns in structure_of(self.variables, self.states, self.fmi).items():
            parent = _add(structure, f"{tag}s") if self.fmi == 2 and unknowns else structure
            for name, knowns in unknowns.items():
                dependencies = " ".join(map(str, sorted(numbers[known] for known in knowns)))
                if self.fmi == 2:
                    _add(parent, "Unknown", index=numbers[name], dependencies=dependencies)
                else:
                    kind = tag.replace("Derivative", "ContinuousStateDerivative")
                    _add(parent, kind, valueReference=numbers[name], dependencies=dependencies)


def _value_attributes(variable: Variable) -> dict[str, object]:
    low, high = variable.limits or (None, None)
    settable = variable.causality in ("input", "parameter")
    return {
        "unit": variable.unit,
        "min": low,
        "max": high,
        "start": variable.start if settable else None,
    }


def _serialised(root: Element) -> bytes:
    indent(root)
    return bytes(tostring(root, encoding="UTF-8", xml_declaration=True))


def _text(**attributes: object) -> dict[str, str]:
    return {key: printable(str(value)) for key, value in attributes.items() if value is not None}


def _add(parent: Element, tag: str, /, **attributes: object) -> Element:
    return SubElement(parent, tag, _text(**attributes))
