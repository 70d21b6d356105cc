# `npm run dist` builds the installer for the system that it runs on, into dist/.
appId: org.interictal.workstation
copyright: The Interictal contributors, under the MIT licence
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: build
  output: dist

# Interictal never calls home, so no update feed is written.
publish: null
# better-sqlite3 ships Node-API binaries, which Electron loads as they are.
npmRebuild: false

files:
  - LICENSE
  - out/{kernels,main,preload,renderer}/**
  - resources/**
  # Electron is the runtime here; the command line's Node is not needed.
  - '!node_modules/{electron,node,node-*}{,/**}'
  - '!node_modules/@types{,/**}'
  - '!node_modules/**/*.{map,ts,cts,mts}'
  - '!node_modules/**/{benchmark,docs,example,examples,test,tests}{,/**}'
  - '!node_modules/better-sqlite3/{deps,src}{,/**}'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-*)'
  - '!node_modules/echarts/{asset,dist,extension,i18n,ssr,theme,types}{,/**}'
  - '!node_modules/{pdfmake,zrender}/{build,dist,src}{,/**}'

# A worker thread cannot import modules from inside the archive, so all that a job can reach lies beside it.
asarUnpack:
  - package.json
  - out/{kernels,main}/**
  - resources/**
  - node_modules/**

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # There are no cookies, and encrypting them would make macOS ask for the keychain.
  enableCookieEncryption: false
  # Flipping a fuse breaks the signature without which Apple silicon will not start a program.
  resetAdHocDarwinSignature: true

win:
  icon: build/icon.ico
  target: nsis
nsis:
  oneClick: false
  # Not `fileAssociations`, with which the installer would take the file types over.
  include: build/installer.nsh
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  icon: build/icon.icns
  category: public.app-category.medical
  fileAssociations:
    - { ext: [edf, bdf, vhdr], name: EEG recording, role: Viewer, rank: Alternate }
  target:
    - { target: dmg, arch: [arm64, x64] }

linux:
  icon: build/icon.png
  category: Science;MedicalSoftware
  target: AppImage
  fileAssociations:
    - { ext: edf, name: EDF recording, mimeType: application/x-edf }
    - { ext: bdf, name: BDF recording, mimeType: application/x-biosemi-bdf }
    - { ext: vhdr, name: BrainVision recording, mimeType: application/x-brainvision-header }
