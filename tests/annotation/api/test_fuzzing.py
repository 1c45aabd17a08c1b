"""schemathesis calls every operation in this process, with valid and invalid input drawn from the schema."""

import os

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from annotation.teams.api_keys import create_key
from tests.routes import furnish

EXAMPLES = int(os.environ.get("MORPHAPP_FUZZ_EXAMPLES", "10"))


@pytest.fixture
def schema(db):
    # As Django's own test client does, lest a request close the connection that holds the test's transaction.
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/schema/", get_wsgi_application())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def values(lexicon, owner, settings):
    settings.RUN_JOBS_INLINE, settings.API_REQUESTS_PER_MINUTE = False, 10**6
    return furnish(lexicon, owner)


@pytest.mark.slow
def test_no_input_causes_a_server_error_or_an_answer_outside_the_schema(schema, values, owner):
    headers, succeeded = {"Authorization": f"Bearer {create_key(owner, 'fuzz')}"}, set()
    operations = [each.ok() for each in schema.get_all_operations()]

    def attempt(case):
        # Random ids would only ever find 404.
        case.path_parameters = {name: values[name] for name in case.path_parameters}
        with transaction.atomic():
            response = case.call(headers=headers)
            transaction.set_rollback(True)
        case.validate_response(
            response, checks=[not_a_server_error, status_code_conformance, response_schema_conformance]
        )
        if response.status_code < 300:
            succeeded.add(case.operation.label)

    for operation in operations:
        takes_input = operation.body or operation.query
        modes = list(schemathesis.GenerationMode) if takes_input else [schemathesis.GenerationMode.POSITIVE]
        cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes])
        settings(max_examples=EXAMPLES if takes_input else 1, phases=[Phase.generate])(given(cases)(attempt))()
    assert len(succeeded) >= 0.7 * len(operations) > 15
