title: A course
only_build_toc_files: true
sphinx:
  config:
    # Put index.html and patchlab.js in extra/patchlab/. Under _static the module would load as a plain script on every page.
    html_extra_path: [extra]
