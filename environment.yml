# conda env create -f environment.yml && conda activate neutrolab && neutrolab lab
name: neutrolab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - beautifulsoup4>=4.12
  - defusedxml>=0.7
  - ipykernel>=6.29
  - ipython>=8.20
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - nbval>=0.11
  - networkx>=3.3
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10.3
  - scipy>=1.15
  - statsmodels>=0.14.4
  - sympy>=1.13
  - tqdm>=4.66
  - pip
  - pip:
      - latex2mathml>=3.77
      - oxidd>=0.13
      - turbohtml>=1.16.1
      - --editable .
