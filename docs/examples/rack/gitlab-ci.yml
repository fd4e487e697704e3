# Copy this to .gitlab-ci.yml in a site's folder. Every runner has railbench installed.
# Each pipeline runs in virtual time; a scheduled one also runs on the rack.
stages: [test, judge]

variables:
  # Without it, a shell runner may report every failure as status 1.
  FF_USE_NEW_BASH_EVAL_STRATEGY: "true"

shard:
  stage: test
  tags: [railbench]
  parallel: 4
  script:
    - railbench run . --generic --quarantine quarantine.txt
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/$CI_NODE_INDEX"
  artifacts:
    when: always
    paths: [shards/]
    expire_in: 1 day

# It fails if a shard is missing.
merge:
  stage: judge
  tags: [railbench]
  needs: [shard]
  when: always
  script:
    - railbench report shards/* --out reports/virtual
  artifacts:
    when: always
    paths: [reports/]
    reports:
      junit: reports/virtual/junit.xml

.each-rig:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
      when: always
  parallel:
    matrix:
      - RIG: [pi-1, pi-2]

# Red if the firmware failed. After a rig error alone it is a warning, and the job "rig" is red.
# It has no "retry", which would give a hazard a second chance.
firmware:
  extends: .each-rig
  stage: test
  tags: [$RIG]
  resource_group: rig-$RIG
  timeout: 10h
  script:
    - railbench-nightly --copy "reports/$RIG" "$HOME/railbench/$RIG" "rigs/$RIG.lua"
      . --generic --retry 1 --quarantine quarantine.txt --wait 1h
  allow_failure:
    exit_codes: 3
  artifacts:
    when: always
    paths: [reports/]
    expire_in: 30 days
    reports:
      junit: reports/*/junit.xml

# Red unless the rig is known to have worked, so that a night which tested nothing is never green.
rig:
  extends: .each-rig
  stage: judge
  tags: [railbench]
  dependencies: [firmware]
  script:
    - cat "reports/$RIG/doctor.txt" 2>/dev/null || true
    - 'grep -x "rig: in order" "reports/$RIG/outcome.txt"'
