<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up, for the example market: two deposits, a pending one, a stranger's, and the fate of two payments. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.054.001.08">
  <BkToCstmrDbtCdtNtfctn>
    <GrpHdr><MsgId>N-20261221-1</MsgId><CreDtTm>2026-12-21T12:00:00+04:00</CreDtTm></GrpHdr>
    <Ntfctn>
      <Id>N-20261221-1</Id>
      <Acct><Id><Othr><Id>900000000001</Id></Othr></Id></Acct>
      <Ntry>
        <Amt Ccy="AMD">20000000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <AcctSvcrRef>CB-1001</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <RltdPties><DbtrAcct><Id><Othr><Id>900010000001</Id></Othr></Id></DbtrAcct></RltdPties>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="AMD">1500000.50</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <AcctSvcrRef>CB-1002</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <RltdPties><Dbtr><Agt><FinInstnId><BICFI>BETXAM20</BICFI></FinInstnId></Agt></Dbtr></RltdPties>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="AMD">700000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>PDNG</Cd></Sts>
        <AcctSvcrRef>CB-1003</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <RltdPties><DbtrAcct><Id><Othr><Id>900030000001</Id></Othr></Id></DbtrAcct></RltdPties>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="AMD">90000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <AcctSvcrRef>CB-1004</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <RltdPties><DbtrAcct><Id><Othr><Id>900990000001</Id></Othr></Id></DbtrAcct></RltdPties>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="AMD">5000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <AcctSvcrRef>CB-1005</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261221-000001</EndToEndId></Refs>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="AMD">6000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <AcctSvcrRef>CB-1006</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261221-000002</EndToEndId></Refs>
          <RtrInf><Rsn><Cd>AC04</Cd></Rsn></RtrInf>
        </TxDtls></NtryDtls>
      </Ntry>
    </Ntfctn>
  </BkToCstmrDbtCdtNtfctn>
</Document>
