import json

import jsonschema
import pytest
import yaml

from helpers import SAMPLE_NAMES, SAMPLES, device, one
from mpe_report.device.mode_keys import AntennaKeys, ModeKeys, ReportedKeys
from mpe_report.device.sections import Evaluation, Identity, Lab, ReportOptions
from mpe_report.reading import keys
from mpe_report.reading.intake import Intake
from mpe_report.reading.schema import json_schema
from mpe_report.reading.yaml_tree import read_yaml

SCHEMA = json_schema()
MODELS = {
    "Identity": (Identity, []),
    "Evaluation": (Evaluation, []),
    "Lab": (Lab, []),
    "AntennaKeys": (AntennaKeys, []),
    "Report": (ReportOptions, ["lab"]),
    "Mode": (ModeKeys, ["reported"]),
    "Radio": (ModeKeys, ["reported", "modes"]),
}


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_samples_fit(name):
    typed = yaml.safe_load((SAMPLES / f"{name}.yaml").read_text("utf-8"))
    errors = jsonschema.Draft202012Validator(SCHEMA).iter_errors(
        json.loads(json.dumps(typed, default=str))
    )
    assert [error.message for error in errors] == []


@pytest.mark.parametrize(
    "content", [one(gian="2 dBi"), one(power=20), device(rules="fc"), {"device": {}}]
)
def test_mistakes_do_not_fit(content):
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid(content)


def test_the_command_prints_a_valid_schema(run):
    printed = json.loads(run("schema").out)
    jsonschema.Draft202012Validator.check_schema(printed)
    assert tuple(printed["properties"]) == keys.SECTIONS
    assert set(ReportedKeys.by_key) <= set(printed["$defs"]["ReportedKeys"]["properties"])


@pytest.mark.parametrize("name", MODELS)
def test_it_describes_the_readers_keys_with_examples_that_the_reader_takes(write, name):
    model, others = MODELS[name]
    properties = SCHEMA["$defs"][name]["properties"]
    assert list(properties) == [*model.by_key, *others]
    intake = Intake()
    for key in model.by_key:
        assert properties[key]["description"]
        for example in properties[key].get("examples", []):
            keys.read(model, read_yaml(write({key: example}), intake), name, intake)
    assert list(intake.problems) == []
